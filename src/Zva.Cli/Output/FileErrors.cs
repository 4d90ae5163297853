namespace Zva.Cli.Output;

/// <summary>Puts the file system's refusals into words.</summary>
internal static class FileErrors
{
    /// <summary>Why a file could not be used, or null if the exception is about something else.</summary>
    public static string? Reason(Exception exception) => exception switch
    {
        FileNotFoundException => "there is no such file",
        DirectoryNotFoundException => "its folder does not exist",
        UnauthorizedAccessException => "permission is denied",
        PathTooLongException => "the path is too long",
        ArgumentException { ParamName: "path" } => "that is not a valid path",
        IOException => exception.Message.Split(" : ")[0].TrimEnd('.'),
        _ => null,
    };
}

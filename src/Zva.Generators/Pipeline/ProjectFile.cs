using System.Diagnostics.CodeAnalysis;
using System.Text;
using Microsoft.CodeAnalysis;
using Zva.Dsl.Text;

namespace Zva.Generators.Pipeline;

/// <summary>A model's file, with its text, or with null if it cannot be read.</summary>
internal sealed record ProjectFile(string Path, string? Text)
{
    /// <summary>
    /// Takes the host's text, which has an editor's unsaved changes. But bytes that are not Unicode are decoded by the host in a way that
    /// differs from one system to the next, so those are decoded again as the command does it.
    /// </summary>
    public static ProjectFile Read(AdditionalText file, CancellationToken cancellation)
    {
        var source = file.GetText(cancellation);
        string? text = source?.ToString();
        bool isGuessed = text is null || text.Contains('\uFFFD')
            || source?.Encoding is not (null or UTF8Encoding or UnicodeEncoding or UTF32Encoding);
        return new(file.Path, isGuessed && Bytes(file.Path) is { } bytes ? TextDecoder.Decode(bytes) : text);
    }

    [SuppressMessage(
        "MicrosoftCodeAnalysisCorrectness", "RS1035", Justification = "The host tracks this very file, but does not give its bytes.")]
    private static byte[]? Bytes(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

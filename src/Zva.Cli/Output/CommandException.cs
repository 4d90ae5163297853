namespace Zva.Cli.Output;

/// <summary>Ends a command with exit code 1, once its problems are printed. <see cref="Errors"/> makes most of them.</summary>
internal sealed class CommandException(IReadOnlyList<Notice> notices) : Exception(notices[0].Message)
{
    public CommandException(string code, string message)
        : this([new Notice(code, message)])
    {
    }

    public IReadOnlyList<Notice> Notices { get; } = notices;
}

using System.Runtime.InteropServices;

namespace Zva.Cli.Output;

/// <summary>Everything outside the process that a command touches, apart from the files that it is given.</summary>
/// <param name="output">Takes results.</param>
/// <param name="error">Takes diagnostics and the progress bar.</param>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private PosixSignalRegistration? interrupts;

    public TextWriter Out { get; } = output;

    public TextWriter Error { get; } = error;

    /// <summary>Whether a person is watching <see cref="Error"/>, so that a progress bar makes sense.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>The columns that <see cref="Out"/> has. A file or a pipe has no end.</summary>
    public int Width { get; init; } = int.MaxValue;

    /// <summary>Where compiled models are kept, if anywhere.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>Whether this is the process's own terminal, whose Ctrl-C may be caught.</summary>
    public bool CatchesInterrupts { get; init; }

    /// <summary>Cancelled by the first Ctrl-C.</summary>
    public CancellationTokenSource Interruption { get; init; } = new();

    /// <summary>What COLUMNS says, or else the width of the terminal that takes the output.</summary>
    public static int UsersWidth()
    {
        const int Narrowest = 20;
        int width = int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) ? columns
            : Console.IsOutputRedirected ? 0
            : Console.WindowWidth;
        return width < Narrowest ? int.MaxValue : width;
    }

    /// <summary>Prints a paragraph, broken between its words.</summary>
    public void Say(string text) => Words.Wrap(text, Width).ForEach(Out.WriteLine);

    /// <summary>The folder that ZVA_CACHE names, or else one in the user's own cache folder. ZVA_CACHE=off gives none.</summary>
    public static string? UsersCacheFolder()
    {
        static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
        if (Variable("ZVA_CACHE") is { } chosen)
        {
            return chosen == "off" ? null : chosen;
        }

        string? root = OperatingSystem.IsWindows() ? Variable("LOCALAPPDATA") : Variable("XDG_CACHE_HOME");
        if (root is null && Variable("HOME") is { } home)
        {
            root = Path.Join(home, OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache");
        }

        return root is null ? null : Path.Join(root, "zva");
    }

    /// <summary>From now on the first Ctrl-C asks the command to finish with what it has. A second one ends the process.</summary>
    public CancellationToken CatchInterrupt()
    {
        if (CatchesInterrupts)
        {
            interrupts ??= PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
            {
                signal.Cancel = !Interruption.IsCancellationRequested;
                Interruption.Cancel();
            });
        }

        return Interruption.Token;
    }
}

namespace Zva.Cli.Output;

/// <summary>What the process returns.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    public const int Error = 1;

    /// <summary>Results were printed, but one carries a warning, or some were skipped.</summary>
    public const int Doubtful = 2;

    public static int Of(bool anyFailed, bool isDoubtful) => anyFailed ? Error : isDoubtful ? Doubtful : Success;
}

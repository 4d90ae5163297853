namespace Zva.Cli.Output;

/// <summary>What the process returns.</summary>
internal static class ExitCode
{
    public const int Success = 0;

    public const int Error = 1;

    /// <summary>Results were printed, but one carries a warning.</summary>
    public const int Doubtful = 2;

    /// <summary>The code for some results, of which others may have failed.</summary>
    public static int Of(IEnumerable<Estimate> results, bool anyFailed) =>
        anyFailed ? Error : results.Any(result => result.Warnings.Count > 0) ? Doubtful : Success;
}

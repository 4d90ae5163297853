using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Studies;

namespace Zva.Cli.Stores;

/// <summary>The result of one measure at one point, or the error that took its place.</summary>
internal sealed record Outcome(Estimate? Estimate, Notice? Error)
{
    public bool IsOutOfTime => Has("ZVA901");

    public bool IsInterrupted => Has("ZVA902");

    public static Outcome Of(SweepRow row, ModelFile file) => new(row.Estimate, row.Error is null ? null : file.Describe(row.Error));

    private bool Has(string code) => Estimate?.Warnings.Any(warning => warning.Code == code) == true;
}

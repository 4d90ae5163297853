using Zva.Compiler;
using static System.FormattableString;

namespace Zva.Hunt;

/// <summary>How the default estimator did on a case.</summary>
/// <param name="Case">The case.</param>
/// <param name="Estimate">The result, or null if the estimator refused.</param>
/// <param name="Doubts">The codes of its warnings, or the refusal.</param>
/// <param name="IsSlow">Whether it took longer than it was given.</param>
internal sealed record Outcome(Case Case, Estimate? Estimate, string Doubts, bool IsSlow)
{
    public bool IsWarned => Doubts.Length > 0;

    /// <summary>No warning, and the interval lacks the true value. Chance does that to one result in twenty.</summary>
    public bool IsMissed => !IsWarned && !(HalfWidthsOff <= 1);

    /// <summary>No warning, and so far off that chance does it to one result in a million.</summary>
    public bool IsWrong => !IsWarned && !(HalfWidthsOff <= 2.5);

    public bool IsAnswered => !IsWarned && !IsWrong && !IsSlow && (Estimate!.High - Estimate.Low) / 2 <= 0.010001 * Estimate.Value;

    /// <summary>The error beyond the tolerance, over the wider side of the interval, since the other may be cut off.</summary>
    private double HalfWidthsOff => Math.Abs(Estimate!.Value - Case.Truth) - (Case.Tolerance * Case.Truth) is var error && error <= 0
        ? 0
        : error / Math.Max(Estimate.High - Estimate.Value, Estimate.Value - Estimate.Low);

    public static Outcome Of(Case hunted, TimeSpan time)
    {
        var measure = new ModelSource(hunted.Text).Load().Model.Measures[0];
        try
        {
            var estimate = measure.Estimate(new() { Estimator = new(Method.Zva), Time = time, Seed = hunted.Seed });
            string codes = string.Join(' ', estimate.Warnings.Select(warning => warning.Code));
            return new(hunted, estimate, codes, estimate.Seconds > time.TotalSeconds);
        }
        catch (ModelException refusal)
        {
            return new(hunted, null, $"{refusal.Code}: {refusal.Message}", IsSlow: false);
        }
        catch (Exception fault)
        {
            throw new InvalidOperationException($"The estimator failed on {hunted.Name}.", fault);
        }
    }

    public override string ToString()
    {
        string verdict = IsWrong ? "WRONG" : IsMissed ? "missed" : IsWarned ? "warned" : IsSlow ? "slow" : IsAnswered ? "right" : "wide";
        string distance = IsMissed ? Invariant($", {HalfWidthsOff:g3} half-widths off,") : "";
        string result = Estimate is null ? "" : Invariant($"got {Estimate.Value:0.0000e+00}{distance} in {Estimate.Seconds:0.0} s  ");
        return Invariant($"{verdict,-7}{Case.Name,-15} true {Case.Truth:0.0000e+00}  {result}{Doubts}").TrimEnd();
    }
}

namespace Zva.Studies;

/// <summary>How far a study has come.</summary>
public sealed class StudyProgress
{
    internal StudyProgress(string step, double fraction, Estimate? current) => (Step, Fraction, Current) = (step, fraction, current);

    /// <summary>What is being worked on, in words for people.</summary>
    public string Step { get; }

    /// <summary>The share of the study that seems to be done, from 0 to 1.</summary>
    public double Fraction { get; }

    /// <summary>The result so far, where the step is an estimate that the study returns.</summary>
    public Estimate? Current { get; }

    /// <summary>The share that is done, and the step.</summary>
    public override string ToString() => FormattableString.Invariant($"{100 * Fraction:f0}%: {Step}");
}

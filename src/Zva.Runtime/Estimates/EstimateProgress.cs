namespace Zva;

/// <summary>How far an estimate has come.</summary>
public sealed class EstimateProgress
{
    internal EstimateProgress(Estimate current, double fraction) => (Current, Fraction) = (current, fraction);

    /// <summary>The result so far, without its warnings.</summary>
    public Estimate Current { get; }

    /// <summary>The share of the work that seems to be done, from 0 to 1.</summary>
    public double Fraction { get; }
}

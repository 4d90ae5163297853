namespace Zva.Studies;

/// <summary>
/// How an estimator behaves as the rarity parameter ε tends to 0. It is evidence from a finite range of ε, and not proof.
/// </summary>
public sealed class Robustness
{
    internal Robustness()
    {
    }

    /// <summary>The estimator that was studied.</summary>
    public Estimator Estimator { get; internal init; } = new(Method.Zva);

    /// <summary>What was found at each ε, from the largest to the smallest.</summary>
    public IReadOnlyList<RobustnessPoint> Points { get; internal init; } = [];

    /// <summary>For the value and each quantity of a point, the s of the best fit to ε^s. Where s is below 0, the quantity grows.</summary>
    public IReadOnlyDictionary<RobustnessQuantity, Figure> Exponents { get; internal init; } = new Dictionary<RobustnessQuantity, Figure>();

    /// <summary>What the data say of each property.</summary>
    public IReadOnlyDictionary<RobustnessProperty, Evidence> Findings { get; internal init; } =
        new Dictionary<RobustnessProperty, Evidence>();

    /// <summary>Facts about how the results came about.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The estimator, and a line for each point and finding.</summary>
    public override string ToString() => Outline.Of(
        Estimator, ("Points", Points), ("Findings", Findings.Select(finding => $"{finding.Key}: {finding.Value}")), ("Notes", Notes));
}

/// <summary>An estimator at one value of the rarity parameter.</summary>
public sealed class RobustnessPoint
{
    private readonly Dictionary<RobustnessQuantity, double> logarithms;

    internal RobustnessPoint(double rarity, Estimate reference, Estimate estimate, Dictionary<RobustnessQuantity, double> logarithms) =>
        (Rarity, Reference, Estimate, this.logarithms) = (rarity, reference, estimate, logarithms);

    /// <summary>The value of ε.</summary>
    public double Rarity { get; }

    /// <summary>The exact value where that is cheap, and otherwise an independent run of the default estimator.</summary>
    public Estimate Reference { get; }

    /// <summary>The estimator's own result.</summary>
    public Estimate Estimate { get; }

    /// <summary>
    /// The reasons to doubt this point. Where its moments follow from the reference, runs without a failure are no such reason.
    /// </summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>Whether the relative variance is below 1 / runs, which one path too rare to have been drawn could add.</summary>
    internal bool IsBelowResolution => Math.Pow(this[RobustnessQuantity.RelativeError], 2) * Estimate.Runs < 1;

    /// <summary>A quantity, or NaN where the runs cannot show it.</summary>
    public double this[RobustnessQuantity quantity] => Math.Pow(10, Log10(quantity));

    /// <summary>The decimal logarithm of a quantity, which is finite even where that is too large or small for a double.</summary>
    public double Log10(RobustnessQuantity quantity) => logarithms.GetValueOrDefault(quantity, double.NaN);

    /// <summary>The rarity and the estimate.</summary>
    public override string ToString() => FormattableString.Invariant($"at {Rarity:g4}: {Estimate}");
}

/// <summary>What the data say of one property.</summary>
public sealed record Evidence
{
    internal Evidence(Verdict verdict, string reason) => (Verdict, Reason) = (verdict, reason);

    /// <summary>Whether they speak for it, against it, or neither.</summary>
    public Verdict Verdict { get; }

    /// <summary>The observation behind the verdict, in words for people.</summary>
    public string Reason { get; }

    /// <summary>The verdict and its reason.</summary>
    public override string ToString() => $"{Verdict}. {Reason}";
}

/// <summary>Which way the data point.</summary>
public enum Verdict
{
    /// <summary>The data do not decide.</summary>
    Undecided,

    /// <summary>The data speak for the property.</summary>
    Supported,

    /// <summary>The data speak against the property.</summary>
    Contradicted,
}

/// <summary>
/// A property of one run X with mean γ and deviation σ. For a ratio, the moments are those of the part that turns on failure.
/// </summary>
public enum RobustnessQuantity
{
    /// <summary>The measure's value.</summary>
    Value,

    /// <summary>σ / γ</summary>
    RelativeError,

    /// <summary>E[X²] / γ²</summary>
    SecondMoment,

    /// <summary>E[X³] / γ³</summary>
    ThirdMoment,

    /// <summary>E[X⁴] / γ⁴</summary>
    FourthMoment,

    /// <summary>E|X - γ|³ / σ³, which bounds the error of the normal approximation.</summary>
    ThirdMomentRatio,

    /// <summary>The work t of one run, in steps such as jumps. Unlike its time, that is the same on every machine.</summary>
    Work,

    /// <summary>γ² / (σ² t), with σ² / γ² taken as at least 1 / runs.</summary>
    RelativeEfficiency,
}

/// <summary>A property of an estimator as ε tends to 0.</summary>
public enum RobustnessProperty
{
    /// <summary>σ / γ stays bounded.</summary>
    BoundedRelativeError,

    /// <summary>σ / γ tends to 0.</summary>
    VanishingRelativeError,

    /// <summary>ln E[X²] / ln γ² tends to 1.</summary>
    LogarithmicEfficiency,

    /// <summary>E|X - γ|³ / σ³ stays bounded, so a fixed number of runs keeps the interval's coverage.</summary>
    BoundedNormalApproximation,

    /// <summary>γ² / (σ² t) stays away from 0, so a fixed amount of work keeps the precision.</summary>
    BoundedRelativeEfficiency,
}

using Zva.Choice;
using Zva.CompilerServices;
using Zva.Engine;

namespace Zva.Studies;

/// <summary>One study of one measure: its settled options, its progress, and the estimates that every study needs.</summary>
internal sealed class Inquiry
{
    /// <summary>The time for a value that a study needs on the side, unless the user allows more.</summary>
    private static readonly TimeSpan SideTime = TimeSpan.FromSeconds(10);

    public Inquiry(Measure measure, EstimateOptions? options, IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(measure);
        (Measure, Steps, Cancellation) = (measure, new(progress), cancellation);
        Options = (options ?? new()).Over(measure.Question.Options);
        Settings = new(measure.Question, Options, null, cancellation);
    }

    public Measure Measure { get; }

    /// <summary>The user's options, completed from the model's text.</summary>
    public EstimateOptions Options { get; }

    /// <summary>The same options, checked and with their defaults.</summary>
    public Job Settings { get; }

    public CancellationToken Cancellation { get; }

    public bool IsCancelled => Cancellation.IsCancellationRequested;

    public Parameter? Rarity => Measure.Model.Parameters.FirstOrDefault(parameter => parameter.Kind == ParameterKind.Rarity);

    public List<string> Notes { get; } = [];

    public Steps Steps { get; }

    public static bool IsDefault(Estimator estimator) => estimator is { Method: Method.Zva, Guess: Guess.Projected, Control: Control.None };

    /// <summary>Whether a result is finite, above 0 and free of doubt.</summary>
    public static bool IsUsable(Estimate estimate) => estimate is { Value: > 0 and < double.PositiveInfinity, Warnings: [] };

    /// <summary>A result without the warning of a spent budget, for a study that meant to spend it. Its interval still holds.</summary>
    public static Estimate OnBudget(Estimate estimate) =>
        estimate.Runs > 0 ? estimate with { Warnings = [.. estimate.Warnings.Where(warning => warning.Code != "ZVA901")] } : estimate;

    /// <summary>The measure with one parameter changed.</summary>
    public Measure With(Parameter parameter, double value) =>
        Measure.Model.WithParameters(new Dictionary<string, double> { [parameter.Name] = value })
            .Measures.First(other => other.Name == Measure.Name);

    /// <summary>A value to rely on: exact where that is cheap, and otherwise by the default estimator on other random streams.</summary>
    public Estimate Reference(Measure measure, double precision)
    {
        var options = Options with
        {
            Estimator = new(Method.Auto),
            Runs = null,
            Precision = precision,
            Seed = ~Settings.Seed,
            Time = Options.Time > SideTime ? Options.Time : SideTime,
        };
        return OnBudget(measure.Estimate(options, null, Cancellation));
    }

    /// <summary>Adds the warning that a cross-check with the reference calls for, if any.</summary>
    public static Estimate Check(Job job, Estimate estimate, Estimate reference)
    {
        bool isSound = reference.Warnings.Count == 0;
        var doubt = !(estimate.Value > 0) || estimate.Runs == 0 ? null
            : isSound && CrossCheck.Disagree(estimate, reference)
                ? Warnings.Disagreement(
                    job, reference.Value, reference.Runs == 0 ? "Solving the chain" : "An independent run of the default estimator")
            : !isSound && estimate.Warnings.Count == 0 && !IsDefault(estimate.Estimator)
                ? Warnings.Unchecked("the reference value is itself in doubt")
            : null;
        return doubt is null ? estimate : estimate with { Warnings = [.. estimate.Warnings, doubt] };
    }

    /// <summary>Whether the part of a measure that turns on failure is 0 or 1 in each run of plain simulation.</summary>
    public static bool CountsHits(MeasureKind kind) =>
        kind is not (MeasureKind.Unavailability or MeasureKind.Downtime or MeasureKind.IntervalUnavailability);

    /// <summary>The probability that a run of plain simulation sees a failure, or NaN if it cannot be found.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="reference">Its value.</param>
    public double HitProbability(Measure measure, Estimate reference)
    {
        var target = measure.Quantity.Target;
        var hit = measure.Quantity.Kind switch
        {
            MeasureKind.Mttf or MeasureKind.Accumulated or MeasureKind.Unavailability => Quantity.CycleFailure(target),
            MeasureKind.Downtime or MeasureKind.IntervalUnavailability => Quantity.Unreliability(target, measure.Quantity.Horizon),
            _ => null,
        };
        var found = hit is null
            ? reference
            : Reference(new(measure.Model, measure.Question with { Quantity = hit, Options = new() }), 0.02);
        return IsUsable(found) ? found.Value : double.NaN;
    }
}

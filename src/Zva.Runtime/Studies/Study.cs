using System.Diagnostics.CodeAnalysis;

namespace Zva.Studies;

/// <summary>
/// Questions that take more than one estimate: what changes a result, why the system fails, and which estimator is better.
/// </summary>
/// <remarks>
/// The options are those of <see cref="Measure.Estimate"/>. Cancelling a study returns what it has so far, with a warning on each
/// estimate that was cut short.
/// </remarks>
[SuppressMessage(
    "ApiDesign", "RS0027", Justification = "With optional arguments, the longer overloads would make released calls ambiguous.")]
public static class Study
{
    /// <summary>Estimates measures at every point of a grid, with the same seed at each, so that curves are smooth.</summary>
    /// <param name="measures">The measures, all of one model.</param>
    /// <param name="axes">The parameters to vary. The last one varies fastest.</param>
    /// <param name="options">Options that override the model's text.</param>
    /// <param name="cancellation">Ends the current estimate early, and leaves out the rest.</param>
    /// <returns>One row for each point and measure. Each is estimated when it is asked for.</returns>
    /// <exception cref="ArgumentException">The axes do not fit the model, or the grid has more than 100,000 points.</exception>
    public static IEnumerable<SweepRow> Sweep(
        IReadOnlyList<Measure> measures,
        IReadOnlyList<Axis> axes,
        EstimateOptions? options = null,
        CancellationToken cancellation = default) =>
        SweepWith(measures, axes, _ => options, cancellation);

    /// <summary>The same sweep, which tells <paramref name="progress"/> of each estimate as it goes.</summary>
    public static IEnumerable<SweepRow> Sweep(
        IReadOnlyList<Measure> measures,
        IReadOnlyList<Axis> axes,
        EstimateOptions? options,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellation) =>
        SweepWith(measures, axes, _ => options, progress, cancellation);

    /// <summary>Estimates measures at every point of a grid, with options that depend on the point.</summary>
    /// <param name="measures">The measures, all of one model.</param>
    /// <param name="axes">The parameters to vary. The last one varies fastest.</param>
    /// <param name="options">Gives the options for the model at a point, such as one of its <see cref="IModel.Estimators"/>.</param>
    /// <param name="cancellation">Ends the current estimate early, and leaves out the rest.</param>
    /// <returns>One row for each point and measure. Each is estimated when it is asked for.</returns>
    /// <exception cref="ArgumentException">The axes do not fit the model, or the grid has more than 100,000 points.</exception>
    public static IEnumerable<SweepRow> SweepWith(
        IReadOnlyList<Measure> measures,
        IReadOnlyList<Axis> axes,
        Func<IModel, EstimateOptions?> options,
        CancellationToken cancellation = default) =>
        SweepWith(measures, axes, options, null, cancellation);

    /// <summary>The same sweep, which tells <paramref name="progress"/> of each estimate as it goes.</summary>
    public static IEnumerable<SweepRow> SweepWith(
        IReadOnlyList<Measure> measures,
        IReadOnlyList<Axis> axes,
        Func<IModel, EstimateOptions?> options,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(measures);
        ArgumentNullException.ThrowIfNull(axes);
        ArgumentNullException.ThrowIfNull(options);
        return new Grid(measures, axes).Rows(options, progress, cancellation);
    }

    /// <summary>Draws the parameters that have a distribution, and finds that of a measure.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="samples">The number of draws.</param>
    /// <param name="limit">A value whose chance of being exceeded is wanted.</param>
    /// <param name="options">Options that override the model's text. The time and the precision, by default 5%, are those of each draw.</param>
    /// <param name="progress">Told of each draw.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="ModelException">No parameter has a distribution, or an option is out of range.</exception>
    public static Uncertainty Uncertainty(
        Measure measure, int samples = Draws.DefaultCount, double? limit = null, EstimateOptions? options = null,
        IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        var inquiry = new Inquiry(measure, options, progress, cancellation);
        var (draws, results) = (new Draws([measure], samples, inquiry.Settings.Seed), new Dictionary<int, Estimate?>());
        foreach (var (draw, rows) in draws.Estimate(Enumerable.Range(0, samples), _ => options, cancellation))
        {
            results[draw] = rows[0].Estimate;
            inquiry.Steps.Begin(measure.Name, results.Count, samples);
        }

        return draws.Summarise(measure.Name, results, limit, inquiry.Settings.Confidence);
    }

    /// <summary>A timed measure at times up to its horizon. For a time down it is the chance of being down. Any other measure has no points.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="options">Options that override the model's text. The time is that of all the points, of which it may leave fewer.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="ModelException">The model is at fault, or the method cannot serve a point.</exception>
    public static IReadOnlyList<(double Time, Estimate Estimate)> Curve(
        Measure measure, EstimateOptions? options = null, CancellationToken cancellation = default) =>
        Timeline.Of(new(measure, options, null, cancellation));

    /// <summary>Runs estimators for an equal time, and holds each against one exact or independent value.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="estimators">The estimators. The default is every method and guess that serves the measure.</param>
    /// <param name="options">
    /// The time is what each estimator samples for, by default a second, after up to five seconds to prepare. Runs or a precision replace
    /// it as the goal. The estimator is not used.
    /// </param>
    /// <param name="progress">Told of each estimate as it goes.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="ModelException">
    /// The model is at fault, an option is out of range, or an estimator cannot serve the measure.
    /// </exception>
    public static Comparison Compare(
        Measure measure,
        IReadOnlyList<Estimator>? estimators = null,
        EstimateOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default) =>
        new Contest(new(measure, options, progress, cancellation), options ?? new()).Run(estimators);

    /// <summary>Drives the rarity parameter toward 0, and fits how an estimator's error, moments and efficiency scale.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="rarities">At least three values above 0. The default is seven, over three decades from the model's own or 0.01.</param>
    /// <param name="options">
    /// The estimator is the one to study, and <c>zva</c> in place of <c>auto</c> or <c>exact</c>. Each value takes 131,072 runs by default,
    /// or more if the weights need them, within five seconds. The precision is that of the reference values.
    /// </param>
    /// <param name="progress">Told of each estimate as it goes.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="ArgumentException">There are too few rarities, or one is not above 0.</exception>
    /// <exception cref="ModelException">
    /// The model has no rarity parameter or is at fault, or the estimator cannot serve the measure.
    /// </exception>
    public static Robustness Robustness(
        Measure measure,
        IReadOnlyList<double>? rarities = null,
        EstimateOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default) => new Descent(new(measure, options, progress, cancellation)).Run(rarities);

    /// <summary>Estimates a measure, and finds its failure modes, likeliest sequences, leading term and elasticities.</summary>
    /// <param name="measure">The measure.</param>
    /// <param name="options">Options that override the model's text. The time is that of each of the estimates that this takes.</param>
    /// <param name="progress">Told of each estimate as it goes.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <exception cref="ModelException">
    /// The model is at fault, an option is out of range, or the method cannot serve the measure.
    /// </exception>
    public static Explanation Explain(
        Measure measure,
        EstimateOptions? options = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Explainer.Run(new(measure, options, progress, cancellation));
}

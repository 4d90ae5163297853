using Zva.Chains;
using Zva.Choice;
using Zva.CompilerServices;
using Zva.Engine;

namespace Zva;

/// <summary>One measure of a model.</summary>
public sealed class Measure
{
    internal Measure(IModel model, Question question) => (Model, Question) = (model, question);

    /// <summary>The model that it belongs to.</summary>
    public IModel Model { get; }

    /// <summary>Its name in the model's text.</summary>
    public string Name => Question.Name;

    /// <summary>What it asks.</summary>
    public MeasureKind Kind => Quantity.Asked;

    /// <summary>Whether the model's text uses units of time, so that its times are hours.</summary>
    public bool UsesTimeUnits => Question.UsesTimeUnits;

    internal Question Question { get; }

    internal Chain Chain => Question.Chain;

    internal Quantity Quantity => Question.Quantity;

    /// <summary>Estimates the measure. Check <see cref="Zva.Estimate.Warnings"/> before you rely on the value.</summary>
    /// <param name="options">Options that override the model's text.</param>
    /// <param name="progress">Told of the result so far after each batch of runs.</param>
    /// <param name="cancellation">Ends the work early. The result so far is returned, with a warning.</param>
    /// <exception cref="ModelException">The model is at fault, an option is out of range, or the method cannot serve the measure.</exception>
    public Estimate Estimate(
        EstimateOptions? options = null, IProgress<EstimateProgress>? progress = null, CancellationToken cancellation = default) =>
        Estimation.Run(new Job(Question, options, progress, cancellation));

    /// <summary>
    /// Estimates the measure on a thread of its own. Cancelling gives the result so far with a warning, and no exception.
    /// </summary>
    /// <inheritdoc cref="Estimate"/>
    public Task<Estimate> EstimateAsync(
        EstimateOptions? options = null, IProgress<EstimateProgress>? progress = null, CancellationToken cancellation = default) =>
        Task.Factory.StartNew(
            () => Estimate(options, progress, cancellation), CancellationToken.None, TaskCreationOptions.LongRunning,
                TaskScheduler.Default);
}

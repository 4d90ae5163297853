using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Input;

/// <summary>What the shared flags ask for, once they are checked.</summary>
/// <param name="File">The model's file, which also places run-time errors.</param>
/// <param name="Loaded">The model, with <c>--set</c> applied.</param>
/// <param name="Loading">How it was loaded.</param>
/// <param name="MeasureNames">The chosen measures: at least one, and all without <c>--measure</c>.</param>
/// <param name="Flags">The runs, precision, confidence, time, seed and threads that the flags give.</param>
/// <param name="Json">Whether to print JSON.</param>
internal sealed record Request(
    ModelFile File, LoadedModel Loaded, LoadOptions Loading, IReadOnlyList<string> MeasureNames, EstimateOptions Flags, bool Json)
{
    public IModel Model => Loaded.Model;

    /// <summary>The texts of <c>--estimator</c>. Each is a key of the model's <see cref="IModel.Estimators"/>.</summary>
    public IReadOnlyList<string> Estimators => Loading.Estimators;

    /// <summary>What every form of output starts with.</summary>
    public Subject Subject => new(Model.Name, [.. Loaded.Values.Where(value => !value.IsConstant || value.IsGiven)], File.Warnings);

    public IEnumerable<Measure> Measures => MeasuresOf(Model);

    /// <summary>The options to estimate with: the flags, over the first <c>--estimator</c> if there is one.</summary>
    public EstimateOptions Options => OptionsFor(Model);

    public IEnumerable<Measure> MeasuresOf(IModel model) => MeasureNames.Select(name => model.Measures.First(measure => measure.Name == name));

    public EstimateOptions OptionsFor(IModel model) => OptionsFor(model, Estimators.Count == 0 ? null : Estimators[0]);

    /// <summary>The flags over one of <see cref="Estimators"/>, whose options may follow the parameters of the given model.</summary>
    public EstimateOptions OptionsFor(IModel model, string? estimator) => estimator is not null && model.Estimators[estimator] is var text
        ? Flags with
        {
            Estimator = text.Estimator,
            Runs = Flags.Runs ?? (Flags.Precision is null ? text.Runs : null),
            Precision = Flags.Precision ?? text.Precision,
            Confidence = Flags.Confidence ?? text.Confidence,
            Time = Flags.Time ?? text.Time,
            Seed = Flags.Seed ?? text.Seed,
        }
        : Flags;
}

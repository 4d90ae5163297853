using Zva.Chains;
using Zva.Engine;
using Zva.Projection.Structure;

namespace Zva.Tests.Projection.Stages;

/// <summary>What the stages of the default estimator need for one measure.</summary>
internal sealed class Stage(Measure measure)
{
    public Job Job { get; } = new(measure.Question, DefaultEstimatorTests.Default, null, default);

    public ModelStructure Structure { get; } = new(measure.Chain);

    public Chain Chain => measure.Chain;

    public static Stage Of(string model, string measure) => new(TestModels.Example(model).Measure(measure));

    /// <summary>For some declarations, which must include <c>down when</c>.</summary>
    public static Stage OfText(string text) => new(TestModels.Compile($"model Test\n{text}\nmeasure U = unavailability").Measure("U"));

    /// <summary>What a cycle earns.</summary>
    public Expectation Cycle(Reward reward) => Expectation.Of(new Passage(Chain, reward, measure.Quantity.Target)) with { IsCycle = true };

    /// <summary>The first failure within a time.</summary>
    public Expectation FirstFailure(double horizon) => new(Chain, measure.Quantity.Target, null, true, horizon);
}

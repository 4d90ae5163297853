using Zva.Algebra;
using Zva.Budgets;
using Zva.Engine;
using Zva.Projection.Solving;
using Zva.Statistics;

namespace Zva.Projection.Sampling;

/// <summary>
/// Samples a chain that was enumerated whole, with its cycles removed by elimination (as in Reijsbergen and others, 2012). A run then
/// visits no state twice, where a run of the chain itself may circle for billions of jumps.
/// </summary>
internal sealed class LoopFreeSampler : Sampler
{
    private readonly Elimination factors;
    private readonly double[] earnings;
    private readonly double[] values;
    private readonly double scale;

    private LoopFreeSampler(Elimination factors, double[] source, double scale)
    {
        (this.factors, this.scale, earnings, values) = (factors, scale, new double[source.Length], new double[source.Length]);
        factors.Gather(source, earnings);
        factors.Solve(source, values);
    }

    public static LoopFreeSampler? TryCreate(Projections projections, Budget budget)
    {
        var (cells, work) = (projections.CellChains[0], projections.Detail.MostSolving * TransientSolver.WorkPerStep);
        return Elimination.TryFactor(cells.Jumps, 0, work, budget) is { } factors
            ? new(factors, Guide.Source(projections.Expectation, cells), projections.Expectation.Scale)
            : null;
    }

    public override Worker NewWorker() => new Runner(this);

    private double Run(ref RandomStream random, ref Meter meter)
    {
        double weight = 1, earned = 0;
        for (int state = 0; !meter.Tick(1 + (factors.OnwardStates(state).Length / 16));)
        {
            earned += weight * earnings[state];
            var states = factors.OnwardStates(state);
            var probabilities = factors.OnwardProbabilities(state);
            double onward = 0;
            for (int i = 0; i < states.Length; i++)
            {
                onward += probabilities[i] * values[states[i]];
            }

            if (onward == 0)
            {
                return earned / scale;
            }

            double position = random.NextUniform() * onward;
            for (int i = 0; i < states.Length && position >= 0; i++)
            {
                double share = probabilities[i] * values[states[i]];
                (state, position) = (share > 0 ? states[i] : state, position - share);
            }

            weight *= onward / values[state];
        }

        return double.NaN;
    }

    private sealed class Runner(LoopFreeSampler sampler) : SerialWorker
    {
        protected override double RunOnce(ref RandomStream random, ref Meter meter) => sampler.Run(ref random, ref meter);
    }
}

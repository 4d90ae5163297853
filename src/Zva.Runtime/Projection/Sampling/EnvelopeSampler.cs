using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Exact;
using Zva.Exact.Diagrams;
using Zva.Methods.Static;
using Zva.Statistics;
using Distribution = Zva.Exact.Diagrams.Distribution;

namespace Zva.Projection.Sampling;

/// <summary>
/// Samples a large fault tree within its envelope: the condition that is left when its deep gates are taken to have failed. That holds
/// wherever the tree does, and is small enough for a decision diagram, which gives its probability and draws states in which it holds.
/// A run is worth that probability if the tree is down in such a state, and otherwise nothing, so the runs are plain ones.
/// </summary>
internal sealed class EnvelopeSampler : Sampler
{
    private const int LeastVariables = 65, LargestTest = 200;
    private const int PilotRuns = 1024, LeastHits = 32, PilotStream = 1 << 21;

    /// <summary>Each gate divides its weight among its operands, and a gate is deep if its own is below one of these.</summary>
    private static readonly double[] Depths = [1.0 / 16, 1.0 / 256, 1.0 / 4096];

    private readonly Chain chain;
    private readonly Condition down;
    private readonly Likelihood envelope;
    private readonly Units units;
    private readonly Route top;

    /// <summary>For each choice of the diagram: its variable, or else the routes to the two values of its module.</summary>
    private readonly (int Variable, Route[] Routes)[] choices;

    /// <summary>The envelope is any condition on single units that holds wherever the system is down, and is not certain.</summary>
    public EnvelopeSampler(Chain chain, Condition down, Likelihood envelope)
    {
        (this.chain, this.down, this.envelope, GreatestValue) = (chain, down, envelope, envelope.Chance().Value);
        units = new(chain, Enumerable.Range(0, chain.Variables.Length));
        choices =
            [.. envelope.Draws.All.Select(draw => (-1, Array.ConvertAll(draw.Module?.Leaves ?? [], leaf => Toward(draw.Module!, leaf))))];
        foreach (var (variable, part) in envelope.Drawn.Where(each => each.Value.Marginal.Values.Count > 1))
        {
            choices[envelope.Draws.At(part.Level)].Variable = variable;
        }

        top = Toward(envelope.Truth, envelope.Truth.Leaves[Array.IndexOf(envelope.Truth.Values, 1)]);
    }

    public override double GreatestValue { get; }

    /// <summary>The sampler, if the model is a large tree of single units, and is down in enough of its envelope.</summary>
    public static EnvelopeSampler? TryMake(Job job)
    {
        var (chain, down) = (job.Chain, job.Quantity.Target);
        if (chain.Variables.Length < LeastVariables || down.Tree is null || chain.Description.Links.Length > 0
            || Array.Exists(chain.Variables, variable => variable.High > 1))
        {
            return null;
        }

        var limits = Limits.Cheap(job).Times(0.25);
        var envelope = Depths
            .Select(depth => Limits.UnlessRefused(() => StaticSolver.Diagram(chain.Variables, Envelope(down.Tree(), depth), limits)))
            .TakeWhile(found => found is not null).LastOrDefault();
        if (envelope is not { Certainty: null } || envelope.Chance().Value < UnderflowException.Smallest)
        {
            return null;
        }

        var sampler = new EnvelopeSampler(chain, down, envelope);
        var (random, meter, values) =
            (new RandomStream(job.Seed, PilotStream, 0), new Meter(job.Budget, long.MaxValue), new double[PilotRuns]);
        sampler.NewWorker().Run(ref random, values, ref meter);
        return values.Count(value => value > 0) >= LeastHits ? sampler : null;
    }

    public override Worker NewWorker() => new Runner(this, Units.Intact(chain));

    /// <summary>A condition that follows from a part, or with <paramref name="holds"/> false, one that it follows from.</summary>
    private static Expression Envelope(Expression part, double depth, bool holds = true)
    {
        int size = 0;
        return part.Opened() switch
        {
            { Operation: Operation.Not, Operands: [var opposite] } => Trees.Not(Envelope(opposite, depth, !holds)),
            { Operation: Operation.And or Operation.Or } gate when depth <= 1 =>
                gate.With(Array.ConvertAll(gate.Operands, operand => Envelope(operand, depth * gate.Operands.Length, holds))),
            { Operation: not (Operation.And or Operation.Or) } test
                when Trees.Parts([test], _ => ++size < LargestTest).Count < LargestTest => test,
            _ => holds ? Trees.One : Trees.Zero,
        };
    }

    /// <summary>The chance of the high branch at each step of a diagram, given that it ends in one of its leaves.</summary>
    private Route Toward(Distribution diagram, int leaf)
    {
        var worths = envelope.Draws.Worths(diagram, Array.ConvertAll(diagram.Leaves, other => Bounds.Exactly(other == leaf ? 1 : 0)));
        return new(diagram.Steps, [.. diagram.Steps.Select((step, place) =>
            step.IsLeaf ? 0 : envelope.Draws.Halves(step.Level).High.Value * worths[step.High].Value / worths[place].Value)]);
    }

    /// <summary>Sets the variables that a route branches on. All others keep the values that they drew freely.</summary>
    private void Follow(Route route, int[] state, ref RandomStream random)
    {
        for (int place = 0; route.Steps[place] is { IsLeaf: false } step;)
        {
            int outcome = random.NextUniform() < route.Highs[place] ? 1 : 0;
            var (variable, routes) = choices[envelope.Draws.At(step.Level)];
            if (variable >= 0)
            {
                state[variable] = outcome;
            }
            else
            {
                Follow(routes[outcome], state, ref random);
            }

            place = outcome == 1 ? step.High : step.Low;
        }
    }

    private sealed record Route(Step[] Steps, double[] Highs);

    private sealed class Runner(EnvelopeSampler sampler, int[] state) : SerialWorker
    {
        protected override double RunOnce(ref RandomStream random, ref Meter meter)
        {
            if (meter.Tick(1 + (state.Length / 16)) || !sampler.units.Draw(random.NextExponential(), state, ref random, ref meter))
            {
                return double.NaN;
            }

            sampler.Follow(sampler.top, state, ref random);
            sampler.chain.Derive(state);
            return sampler.chain.Holds(sampler.down, state) ? Earn(state, sampler.GreatestValue) : 0;
        }
    }
}

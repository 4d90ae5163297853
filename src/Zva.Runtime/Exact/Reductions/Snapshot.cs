using Zva.Chains;
using Zva.CompilerServices;
using Zva.Exact.Diagrams;
using Zva.Exact.Timed;
using Zva.Exact.Untimed;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>The chance of being down at one time or in the long run, from the chances of the states of each independent part.</summary>
internal sealed class Snapshot
{
    private readonly FlatModel model;
    private readonly Quantity quantity;
    private readonly Lumping lumping;
    private readonly Part[] partOf;

    public Snapshot(FlatModel model, Quantity quantity, Lumping lumping)
    {
        (this.model, this.quantity, this.lumping) = (model, quantity, lumping);
        var parts = new Parts(model);
        partOf = parts.Finish();

        // Members that something ties together are counted, and with them all that is read of each.
        var copies = Trees.Parts([model.Asked[0]]).FindAll(part => part.Operation == Operation.Copies);
        bool IsTied(Expression each) => Trees.Parts(each.Operands, part => part.IsOpen)
            .Exists(part => part is { IsOpen: true, Operands: [] } && partOf[part.Slot].Copied is null);
        while (copies.FindAll(IsTied) is { Count: > 0 } tied)
        {
            tied.ForEach(each => parts.Join(each));
            copies.RemoveAll(IsTied);
            partOf = parts.Finish();
        }

        Parts = [.. partOf.Distinct()];
    }

    public List<Part> Parts { get; }

    /// <summary>Whether the last value of each group of a part's states is that of its first variable.</summary>
    public bool TellsUnits { get; init; }

    /// <summary>
    /// Each part tends to a distribution of its own, also one that ages or is lost. Only the states that last are possible.
    /// </summary>
    public Likelihood DownInLongRun(Limits limits) => Likelihood(limits, lasts: true, (_, graph, marginal, states, each) =>
    {
        var chances = marginal.Values.Count == 1 ? [] : UntimedSolver.LongRunMeans(graph, Indicators(graph, marginal, states, each), each);
        return () => chances;
    });

    public Solution LongRun(Limits limits) =>
        DownInLongRun(limits) is var down && down.Certainty is { } isDown ? Structure.InTheEnd(quantity, isDown)! : new(down.Chance());

    /// <summary>The long-run frequency of failure of a coherent system. Null if its bounds are too wide.</summary>
    public Solution? Frequency(Limits limits)
    {
        var flows = new FailureFlows();
        var down = Likelihood(limits, lasts: true, (part, graph, marginal, states, each) =>
            marginal.Values.Count == 1 ? () => [] : flows.Add(part, graph, Indicators(graph, marginal, states, each), each));
        var solution = down.Certainty is { } isDown ? Structure.InTheEnd(quantity, isDown)! : new(flows.Frequency(down.Chance));
        return solution.Width <= Math.Max(10 * limits.Goal, 1e-4) ? solution : null;
    }

    public Likelihood DownAtHorizon(Limits limits) => Likelihood(limits, lasts: false, (_, graph, marginal, _, each) =>
    {
        var stride = new Propagator(graph.Chain, [], quantity.Horizon, 0, each)[0];
        var chances = marginal.Total(state => Bounds.Exactly(stride.Moves[0][state]).Widen(stride.Error, double.Epsilon));
        return () => chances;
    });

    public Solution AtHorizon(Limits limits) =>
        DownAtHorizon(limits) is var down && down.Certainty == false ? Structure.Unreachable(quantity)! : new(down.Chance());

    /// <summary>The mean or the integral of the chance up to a horizon.</summary>
    public Solution UpToHorizon(Limits limits)
    {
        var average = new TimeAverage(quantity.Horizon);
        var down = Likelihood(limits, lasts: false, (_, graph, marginal, _, each) =>
        {
            var chance = average.Follow(graph.Chain, each);
            return () => marginal.Total(chance);
        });
        double length = quantity.Kind == MeasureKind.Downtime ? quantity.Horizon : 1;
        return down.Certainty == false
            ? Structure.Unreachable(quantity)!
            : new((average.Of(down.Chance, down.Work, limits) * Bounds.Exactly(length)).AtMost(length));
    }

    /// <summary>For each group of a part's states, 1 in those states and 0 in the others.</summary>
    private static double[][] Indicators(StateGraph graph, Marginal marginal, int[] states, Limits limits)
    {
        if (50.0 * marginal.Values.Count * graph.Chain.Jumps > limits.Work || 1.0 * marginal.Values.Count * graph.Chain.Count > 2e7)
        {
            throw Limits.TooSlow($"A part of {graph.Chain.Count:n0} states");
        }

        double[][] indicators = [.. marginal.Values.Select(_ => new double[graph.Chain.Count])];
        for (int i = 0; i < states.Length; i++)
        {
            indicators[marginal.GroupOf[i]][states[i]] = 1;
        }

        return indicators;
    }

    private Likelihood Likelihood(Limits limits, bool lasts, Func<Part, StateGraph, Marginal, int[], Limits, Func<Bounds[]>> chances)
    {
        var each = limits.SharedBy(Parts.Count);
        Marginal See(int first, Expression[] atoms)
        {
            var part = lumping.Apply(partOf[first].Model(model, TellsUnits ? [.. atoms, Expression.Variable(first)] : atoms));
            var graph = new StateGraph(part.Interpret(), new(_ => Arrival.Continue, _ => 0), each);
            int[] states = !graph.IsComplete ? throw Errors.TooLarge(graph.Overflow!)
                : lasts ? [.. graph.ClosedClasses().SelectMany(number => graph.Classes.Members(number).ToArray())]
                : [.. Enumerable.Range(0, graph.Chain.Count)];
            var marginal = new Marginal(states.Length, i => Array.ConvertAll(part.Asked, TreeEvaluator.In(graph.State(states[i])).Of));
            marginal.Chances = chances(partOf[first], graph, marginal, states, each);
            return marginal;
        }

        return Diagrams.Likelihood.Of(
            model.Asked[0], new(variable => partOf[variable].Variables[0], first => partOf[first].Copied is not null, See, []), limits);
    }
}

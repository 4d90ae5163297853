using Zva.Budgets;
using Zva.Chains;
using Zva.Methods.Untimed.Paths;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>The + and ++ estimators (Reijsbergen and others, 2012), which sample only what the dominant paths Δ leave unknown.</summary>
/// <remarks>
/// With +, a run gives P(Δ) + L 1(target, not Δ). With ++ it gives P(Δ) + Q(not Δ) L 1(target), and is drawn from Q given not Δ: each q is
/// multiplied by the chance of still leaving Δ after the jump. For a time down, the known part is the first stay in the target after a
/// dominant path.
/// </remarks>
internal sealed class KnownPaths
{
    private readonly Law law;
    private readonly DominantPaths paths;
    private readonly double[] worths;
    private readonly double known;

    /// <summary>For ++, the chance under Q that a run leaves the dominant paths after each node.</summary>
    private readonly double[]? straying;

    /// <param name="law">The law without this control.</param>
    /// <param name="paths">The dominant paths.</param>
    /// <param name="isConditional">Whether this is ++.</param>
    /// <param name="budget">The job's budget.</param>
    public KnownPaths(Law law, DominantPaths paths, bool isConditional, Budget budget)
    {
        (this.law, this.paths) = (law, paths);
        var graph = paths.Graph;
        worths = [.. Enumerable.Range(0, graph.TargetCount).Select(Worth)];
        straying = isConditional ? new double[graph.Count] : null;
        double[] values = new double[graph.Count];
        int[] state = new int[law.Chain.SlotCount];
        var reader = new LawReader(law);
        var meter = new Meter(budget);
        foreach (int node in paths.FromTheStart())
        {
            foreach (var edge in graph.Edges(node)!.Where(edge => IsKnown(node, edge)))
            {
                values[node] += edge.Probability * (edge.IsHit ? worths[edge.Target] : values[edge.Next]);
            }

            if (straying is not null)
            {
                graph.CopyTo(node, state);
                straying[node] = reader.TryRead(Stage.Steered, state, ref meter)
                    ? Tilt(node, reader.Moves)
                    : throw new OperationCanceledException();
            }
        }

        known = values[PathGraph.Start];
    }

    /// <summary>Changes the moves of a run that has kept to the dominant paths up to a node, and returns what is added to it there.</summary>
    public double Discount(int node, Span<LawJump> moves)
    {
        var edges = paths.Graph.Edges(node)!;
        double total = straying is null ? 1 : Tilt(node, moves);
        foreach (ref var move in moves)
        {
            var edge = edges[move.Source];
            move.Q = total == 0 ? 0 : move.Q / total;
            if (IsKnown(node, edge))
            {
                move.Reward -= edge.IsHit ? worths[edge.Target] : 0;
                move.Stage = edge.IsHit ? move.Stage : Stage.Dominant;
            }
        }

        return node == PathGraph.Start ? known : 0;
    }

    private bool IsKnown(int node, Edge edge) => paths.IsDominant(node, edge) && (edge.IsHit || paths.Graph.Edges(edge.Next) is not null);

    /// <summary>Multiplies each q by the chance of leaving the dominant paths with that move or later, and returns the sum.</summary>
    private double Tilt(int node, Span<LawJump> moves)
    {
        var edges = paths.Graph.Edges(node)!;
        double total = 0;
        foreach (ref var move in moves)
        {
            var edge = edges[move.Source];
            total += move.Q *= !IsKnown(node, edge) ? 1 : edge.IsHit ? 0 : straying![edge.Next];
        }

        return total;
    }

    /// <summary>What a run is sure to earn on reaching a target state.</summary>
    private double Worth(int target)
    {
        if (law.Passage.Reward == Reward.Hit)
        {
            return 1;
        }

        int[] state = new int[law.Chain.SlotCount];
        paths.Graph.CopyTo(Edge.ToTarget(target), state);
        double total = law.Chain.Rates(state, new double[law.Chain.Commands.Length]);
        if (total == 0)
        {
            law.NoteTrap(state);
        }

        return law.Passage.RewardRate(state) / total;
    }
}

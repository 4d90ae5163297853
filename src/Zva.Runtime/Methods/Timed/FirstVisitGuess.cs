using Zva.Chains;

namespace Zva.Methods.Timed;

/// <summary>A guess at some time left, with its elasticity to that time.</summary>
internal readonly record struct Outlook(double Value, double Power);

/// <summary>Approximates the loss from a state by that of one visit to failure, along the likeliest path (Tuffin, 2014, equation 4).</summary>
/// <remarks>
/// A stage of the path that is left at rate λ, out of Λ in all, gives the factor λ / (Λ + (1 + m) / t), where m is the power of t in the
/// stages before it. A path of k slow stages thus gives the paper's Πλ · t^k / k!, and a stage that competes with a quick repair gives its
/// jump probability. The visit itself gives min(t / (1 + m), its mean length), or 1 where only reaching it counts.
/// A run that misses may try again from the start, so every state adds the value of the starting state, whose stage has Λ = 0.
/// </remarks>
internal sealed class FirstVisitGuess
{
    /// <summary>Keeps every transition possible. Where no path is known it is the whole guess, and runs follow the rates.</summary>
    private const double Least = 1e-290;

    private const int MostStepsBack = 8;

    private static readonly Comparer<VisitEdge> ByCommand = Comparer<VisitEdge>.Create((a, b) => a.Command - b.Command);

    private readonly bool countsTime;
    private readonly Stage[] stages;

    public FirstVisitGuess(Mission mission, VisitGraph graph)
    {
        (Graph, countsTime) = (graph, mission.Loss == Loss.TimeDown);
        var nodes = graph.Nodes;
        stages = new Stage[nodes.Count];
        double[] distances = FindPaths(mission.Horizon);
        ChooseGuides(mission.Chain, distances);
        var firsts = nodes[0].Edges?.Where(edge => stages[edge.Target].Length > 0).ToArray() ?? [];
        if (!nodes[0].IsDown && firsts.Length > 0)
        {
            // The likeliest path stands for those through every first transition.
            int best = firsts.MinBy(edge => distances[edge.Target] - Math.Log(edge.Rate)).Target;
            double rate = firsts.Sum(edge => Math.Exp(Math.Log(edge.Rate) + distances[best] - distances[edge.Target]));
            stages[0] = new(best, rate, 0, stages[best].Duration, stages[best].Length + 1);
        }
    }

    public VisitGraph Graph { get; }

    /// <summary>The mean duration of a state's path with its visit: the time left below which its guess falls steeply.</summary>
    public double Duration(int state) => stages[stages[state].Length > 0 ? state : 0].Duration;

    /// <summary>The number of states on a state's path, which is what evaluating it costs.</summary>
    public int Length(int state) => stages[state].Length;

    /// <summary>The guess for a state, given <see cref="AlongPath"/> of the starting state at the same time.</summary>
    public Outlook At(int state, double left, Outlook retry)
    {
        var direct = state == 0 ? default : AlongPath(state, left);
        double value = direct.Value + retry.Value, most = countsTime ? left : 1;
        return value >= most ? new(Math.Max(most, Least), countsTime ? 1 : 0)
            : value > Least ? new(value, ((direct.Value * direct.Power) + (retry.Value * retry.Power)) / value)
            : new(Least, 0);
    }

    public double At(int state, double left) => At(state, left, AlongPath(0, left)).Value;

    public Outlook AlongPath(int state, double left)
    {
        if (stages[state].Length == 0)
        {
            return default;
        }

        double value = 1, power = 0;
        for (; stages[state] is { Length: > 1 } stage; state = stage.Next)
        {
            double haste = (1 + power) / left, stay = 1 / (stage.ExitRate + haste);
            value *= stage.Rate * stay;
            power += haste * stay;
        }

        double outage = stages[state].Duration, available = left / (1 + power);
        return !countsTime ? new(value, power) : available < outage ? new(value * available, power + 1) : new(value * outage, power);
    }

    /// <summary>Dijkstra's search back from the down states. Paths avoid the starting state. Returns -ln of each path's worth.</summary>
    private double[] FindPaths(double horizon)
    {
        var nodes = Graph.Nodes;
        var arrivals = Enumerable.Range(1, nodes.Count - 1).Where(from => !nodes[from].IsDown)
            .SelectMany(from => (nodes[from].Edges ?? []).Select(edge => (From: from, Edge: edge))).ToLookup(arrival => arrival.Edge.Target);
        double[] distances =
            [.. nodes.Select(node => !node.IsDown ? double.PositiveInfinity : countsTime ? Math.Log(horizon / node.Outage) : 0)];
        var queue = new PriorityQueue<int, double>();
        foreach (int state in Enumerable.Range(0, nodes.Count).Where(state => nodes[state].IsDown))
        {
            stages[state] = new(state, 0, 0, nodes[state].Outage, 1);
            queue.Enqueue(state, distances[state]);
        }

        while (queue.TryDequeue(out int state, out double distance))
        {
            foreach (var (from, edge) in distance == distances[state] ? arrivals[state] : [])
            {
                double through = distance + Graph.Length(nodes[from], edge), exitRate = nodes[from].ExitRate;
                if (through < distances[from])
                {
                    stages[from] = new(state, edge.Rate, exitRate, stages[state].Duration + (1 / exitRate), stages[state].Length + 1);
                    queue.Enqueue(from, distances[from] = through);
                }
            }
        }

        return distances;
    }

    /// <summary>
    /// A state on the border takes the guess of the state before it, or of the state that the same command reaches after a repair,
    /// whichever is nearest to failure. So the failure of an unrelated unit does not hide a route.
    /// </summary>
    private void ChooseGuides(Chain chain, double[] distances)
    {
        var nodes = Graph.Nodes;
        for (int state = 0; state < nodes.Count; state++)
        {
            VisitEdge[] edges = nodes[state].Edges ?? [];
            VisitEdge[][] repaired =
                [.. edges.Where(edge => !chain.Commands[edge.Command].IsFailure).Take(MostStepsBack)
                    .Select(edge => nodes[edge.Target].Edges ?? [])];
            foreach (ref var edge in edges.AsSpan())
            {
                if (nodes[edge.Target].IsBorder)
                {
                    edge = edge with { Guide = state };
                    foreach (var others in repaired)
                    {
                        if (Array.BinarySearch(others, edge, ByCommand) is >= 0 and var same
                            && distances[others[same].Target] < distances[edge.Guide])
                        {
                            edge = edge with { Guide = others[same].Target };
                        }
                    }
                }
            }
        }
    }

    /// <summary>The first step of a state's path. Its length is 1 in a down state, and 0 where no path is known.</summary>
    private readonly record struct Stage(int Next, double Rate, double ExitRate, double Duration, int Length);
}

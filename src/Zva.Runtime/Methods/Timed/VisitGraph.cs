using Zva.Budgets;
using Zva.Chains;
using Zva.Engine;

namespace Zva.Methods.Timed;

/// <summary>A transition between two states of a <see cref="VisitGraph"/>.</summary>
/// <param name="Command">The command.</param>
/// <param name="Target">The state that it leads to.</param>
/// <param name="Rate">Its rate.</param>
/// <param name="Guide">The state whose guess stands for the target's: the target itself, unless it is an up state on the border.</param>
internal readonly record struct VisitEdge(int Command, int Target, double Rate, int Guide);

/// <summary>A state of a <see cref="VisitGraph"/>.</summary>
internal sealed class Node
{
    public bool IsDown { get; init; }

    /// <summary>For a down state, the mean length of its likeliest way back up, and at most the horizon.</summary>
    public double Outage { get; init; }

    /// <summary>The transitions in order of command, or null on the border, where they were not explored.</summary>
    public VisitEdge[]? Edges { get; set; }

    public double ExitRate { get; set; }

    /// <summary>Whether it is an up state from which nothing is known.</summary>
    public bool IsBorder => Edges is null && !IsDown;
}

/// <summary>The states that a mission is likeliest to visit, within a fixed amount of work. The starting state is number 0.</summary>
/// <remarks>
/// It first follows each failure that is possible at the start straight toward a down state, which finds deep ones in a large model.
/// Then it explores in order of the likeliest path from the start.
/// It is no <c>StateGraph</c>: it goes on through failure, and its edges keep their commands for the sampler.
/// </remarks>
internal sealed class VisitGraph
{
    /// <summary>In transitions looked at, each weighted by the width of the state.</summary>
    private const long MostWork = 300_000;
    private const int SlotsPerWork = 32;
    private const int LongestOutage = 32;

    private readonly Mission mission;
    private readonly Chain chain;
    private readonly Budget budget;
    private readonly int[] state;
    private readonly int[] next;
    private readonly double[] rates;
    private readonly double[] outageRates;
    private long work;

    private VisitGraph(Mission mission, Budget budget)
    {
        (this.mission, this.budget, chain) = (mission, budget, mission.Chain);
        (state, next) = ([.. chain.Initial], [.. chain.Initial]);
        (rates, outageRates) = (new double[chain.Commands.Length], new double[chain.Commands.Length]);
        States = new(chain);
        AddNext();
    }

    public StateSet States { get; }

    public List<Node> Nodes { get; } = [];

    private bool IsSpent => work > MostWork;

    public static VisitGraph Explore(Job job, Mission mission)
    {
        var graph = new VisitGraph(mission, job.Budget);
        bool hasFollowedAll = graph.FollowFailures();
        graph.ExploreLikeliest();
        if (!hasFollowedAll || (graph.IsSpent && !graph.Nodes.Exists(node => node.IsDown)))
        {
            job.Warnings.Add(Warnings.SearchOutgrown(graph.Nodes.Count));
        }

        return graph;
    }

    /// <summary>-ln of the rough probability that a state is left by an edge, and in time.</summary>
    public double Length(Node node, VisitEdge edge) => Math.Log(node.ExitRate + (1 / mission.Horizon)) - Math.Log(edge.Rate);

    /// <summary>
    /// Repeats each first failure while it is possible, and otherwise takes the likeliest one. Returns whether the work sufficed.
    /// </summary>
    private bool FollowFailures()
    {
        bool IsFailure(VisitEdge edge) => chain.Commands[edge.Command].IsFailure;
        var followed = new HashSet<int>();
        foreach (var first in EdgesOf(0).Where(IsFailure))
        {
            for (var edge = first; edge.Rate > 0 && followed.Add(edge.Target);)
            {
                if (IsSpent)
                {
                    return false;
                }

                var failures = EdgesOf(edge.Target).Where(each => IsFailure(each) && !Nodes[edge.Target].IsDown);
                edge = failures.DefaultIfEmpty().MaxBy(each => (each.Command == edge.Command, each.Rate));
            }
        }

        return true;
    }

    private void ExploreLikeliest()
    {
        var queue = new PriorityQueue<int, double>([(0, 0)]);
        var settled = new HashSet<int>();
        while (!IsSpent && queue.TryDequeue(out int number, out double distance))
        {
            foreach (var edge in settled.Add(number) ? EdgesOf(number) : [])
            {
                if (!settled.Contains(edge.Target))
                {
                    queue.Enqueue(edge.Target, distance + Length(Nodes[number], edge));
                }
            }
        }
    }

    private VisitEdge[] EdgesOf(int number)
    {
        var node = Nodes[number];
        if (node.Edges is not null || (node.IsDown && mission.Loss == Loss.EverDown))
        {
            return node.Edges ?? [];
        }

        States.CopyTo(number, state);
        node.ExitRate = Rates(state, rates);
        var edges = new List<VisitEdge>();
        for (int command = 0; command < rates.Length; command++)
        {
            if (rates[command] > 0)
            {
                chain.Fire(command, state, next);
                int target = AddNext();
                edges.Add(new(command, target, rates[command], target));
            }
        }

        return node.Edges = [.. edges];
    }

    private double Rates(int[] slots, double[] into)
    {
        work += 1 + (into.Length / SlotsPerWork);
        return chain.Rates(slots, into);
    }

    private int AddNext()
    {
        work += 1 + (next.Length / SlotsPerWork);
        int number = States.Add(next, out bool isNew);
        if (isNew)
        {
            budget.ThrowIfSpent();
            bool isDown = chain.Holds(mission.Down, next);
            Nodes.Add(new() { IsDown = isDown, Outage = isDown && mission.Loss == Loss.TimeDown ? FollowOutage() : 0 });
        }

        return number;
    }

    /// <summary>Takes the likeliest transition until the system is up, and adds up the mean stays.</summary>
    private double FollowOutage()
    {
        double length = 0;
        for (int step = 0; step < LongestOutage; step++)
        {
            length += 1 / Rates(next, outageRates);
            if (length >= mission.Horizon)
            {
                break;
            }

            chain.Fire(Array.IndexOf(outageRates, outageRates.Max()), next);
            if (!chain.Holds(mission.Down, next))
            {
                return length;
            }
        }

        return mission.Horizon;
    }
}

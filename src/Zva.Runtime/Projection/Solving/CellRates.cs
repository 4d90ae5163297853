using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Projection.Structure;
using Zva.Statistics;

namespace Zva.Projection.Solving;

/// <summary>
/// Finds the rates out of a cell, by averaging the true rates over a few representative states. Each is a state that the model really
/// reaches, drawn in proportion to the flow into it, so the projection has the model's own common causes, crews and guards.
/// </summary>
internal sealed class CellRates(Expectation expectation, Shape? mode, Aggregation aggregation, int representatives)
{
    /// <summary>A key that has meant the same for this many states is taken to mean that for all.</summary>
    private const int EnoughProbes = 6;
    private const int EnoughIfMixed = 64;

    /// <summary>
    /// Where the key does not tell whether a run ends, a move's rate is divided by the fates of this many of its commands.
    /// </summary>
    private const int ProbesPerMove = 4;

    /// <summary>A key is worth nothing if all its probes end the run. With too few, it could be a wall that runs seldom pass.</summary>
    private const int ProbesOfNewKey = 24;

    /// <summary>Measured costs, in steps of a sampler.</summary>
    private const int StepsPerState = 2;
    private const int StepsPerMove = 3;
    private const int RatesPerStep = 6;
    private const int SlotsPerStep = 40;

    private readonly Chain chain = expectation.Chain;
    private readonly int[] scratch = new int[expectation.Chain.SlotCount];
    private readonly int wanted = aggregation.IsSharp ? 1 : representatives;
    private readonly List<(int[] State, double Weight)> states = [];
    private readonly List<CellEdge> edges = [];
    private readonly List<(Cell To, int[] State, int[] Commands, double Rate)> onward = [];

    /// <summary>Whether the key tells if a run ends. A projection of the time to a target does not see the target's parts.</summary>
    private readonly bool tellsFate = expectation.SeeksTarget || !expectation.EndsAtTarget || aggregation.IsSharp;

    private RandomStream random = new(0, 0, 0);

    /// <summary>
    /// Whether the mode was seen to hold in some states of a cell and not in others, so that no one state can stand for a cell.
    /// </summary>
    private bool isMixed;

    public Dictionary<ulong, Cell> Cells { get; } = [];

    /// <summary>The ways on from the cell expanded last, into cells that are not settled.</summary>
    public ReadOnlySpan<(Cell To, int[] State, int[] Commands, double Rate)> Onward => CollectionsMarshal.AsSpan(onward);

    /// <summary>The work done, in steps of a sampler.</summary>
    public long Work { get; private set; }

    private int CopySteps => chain.SlotCount / SlotsPerStep;

    /// <summary>
    /// Sets a cell's edges and reward rate. It fails if the true run has ended, by another mode, in all its representatives.
    /// </summary>
    /// <param name="cell">The cell.</param>
    /// <param name="successors">This thread's scratch space.</param>
    /// <param name="isMinor">Whether it can add so little to the value that one representative is enough.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryExpand(Cell cell, Successors successors, bool isMinor)
    {
        edges.Clear();
        onward.Clear();
        double total = Represent(cell, isMinor && !isMixed), earning = 0, earners = 0;
        foreach (var (state, weight) in states)
        {
            double reward = RewardRate(state);
            (earning, earners) = (earning + (reward * weight), earners + (reward > 0 ? weight : 0));
            int moves = successors.Spread(state), earlier = edges.Count;
            if (moves == 0 && expectation.IsCycle && chain.Rates(state, new double[chain.Commands.Length]) == 0)
            {
                throw StructureException.Absorbed(expectation.Passage!, state);
            }

            Work += (2 * StepsPerState) + (successors.Commands / RatesPerStep) + CopySteps + (StepsPerMove * moves);
            for (int move = 0; move < moves; move++)
            {
                ulong key = cell.Key + successors.Change(move);
                var to = CollectionsMarshal.GetValueRefOrAddDefault(Cells, key, out _) ??= new(key);
                int probes = tellsFate || key == 0 ? 1 : to.Probes == 0 ? ProbesOfNewKey : ProbesPerMove;
                double rate = successors.Rate(move) * weight / total / probes, going = 0;
                for (int probe = 0; probe < probes; probe++)
                {
                    var arrival = Arrive(to, state, successors, move);
                    Add(new(to, arrival, rate, successors.IsFailure(move)), probe == 0 ? earlier : edges.Count);
                    going += arrival == Arrival.Continue ? rate : 0;
                }

                if (going > 0 && !to.IsSettled)
                {
                    onward.Add((to, state, successors.Draw(move, wanted, ref random), going));
                }
            }
        }

        isMixed |= expectation.SeeksTarget && earners > 0 && earners < total;
        (cell.RewardRate, cell.Edges) = (earning > 0 ? earning / total : 0, [.. edges]);
        return total > 0;
    }

    private void Add(CellEdge edge, int earlier)
    {
        for (int i = 0; i < earlier; i++)
        {
            if (edges[i].To == edge.To && edges[i].Arrival == edge.Arrival)
            {
                edges[i] = edge with { Rate = edge.Rate + edges[i].Rate };
                return;
            }
        }

        edges.Add(edge);
    }

    /// <summary>Draws the representatives by systematic sampling, and returns their total weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Represent(Cell cell, bool isMinor)
    {
        states.Clear();
        if (cell.Origins is not { } origin)
        {
            states.Add((chain.Initial, 1));
            return 1;
        }

        double offset = random.NextUniform(), passed = origin.Flow, total = 0;
        for (int i = 0; i < wanted && !(isMinor && total > 0); i++)
        {
            while (origin.Next is not null && passed < (i + offset) / wanted * cell.Inflow)
            {
                passed += (origin = origin.Next).Flow;
            }

            chain.Fire(origin.Commands[i], origin.State, scratch);
            int same = 0;
            while (same < states.Count && !states[same].State.AsSpan().SequenceEqual(scratch))
            {
                same++;
            }

            // A state in which the true run has ended is not evaluated: the model need not make sense there.
            if (same < states.Count)
            {
                states[same] = (states[same].State, states[same].Weight + 1);
                total++;
            }
            else if (!expectation.Ends(scratch))
            {
                states.Add(([.. scratch], 1));
                total++;
            }
        }

        return total;
    }

    private bool ModeHolds(int[] state) => mode?.Holds(state, chain.InitialVariables) ?? true;

    private double RewardRate(int[] state) => expectation.SeeksTarget
        ? expectation.Earning?.In(state, mode!) ?? (!expectation.EndsAtTarget && ModeHolds(state) ? 1 : 0)
        : ModeHolds(state) ? expectation.Passage!.RewardRate(state) : 0;

    private Arrival Arrive(Cell to, int[] state, Successors successors, int move)
    {
        if (to.Fate is { } fate && to.Probes >= (aggregation.IsSharp ? 1 : isMixed ? EnoughIfMixed : EnoughProbes) && tellsFate)
        {
            return fate;
        }

        Work += StepsPerState + CopySteps;
        chain.Fire(successors.Draw(move, 1, ref random)[0], state, scratch);

        // A failure by another mode is not the end of this one: see Shares.
        var arrival = expectation is { SeeksTarget: true, EndsAtTarget: true } && ModeHolds(scratch) ? Arrival.Hit
            : expectation is not { Passage: null, Taboo: null } && expectation.Arrive(scratch) == Arrival.Stop ? Arrival.Stop
            : Arrival.Continue;
        to.Fate = to.Probes++ == 0 || to.Fate == arrival ? arrival : null;
        isMixed |= to.Fate is null && expectation.SeeksTarget;
        return arrival;
    }
}

using Zva.Budgets;
using Zva.Chains;
using Zva.Methods.Untimed.Guesses;
using Zva.Methods.Untimed.Paths;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>Lists the jumps of a memoryless <see cref="Law"/> in one state after another. It belongs to one thread.</summary>
internal sealed class LawReader(Law law)
{
    private readonly Chain chain = law.Chain;
    private readonly ValueGuess? guess = law.Guess?.Fork();
    private readonly double[] rates = new double[law.Chain.Commands.Length];
    private readonly int[] next = new int[law.Chain.SlotCount];
    private readonly int stepsPerMove = 1 + (law.Chain.SlotCount / 16);
    private LawJump[] moves = new LawJump[law.Chain.Commands.Length];
    private Edge[]? edges;
    private int count;

    /// <summary>The jumps of the state last read, those with q = 0 included.</summary>
    public Span<LawJump> Moves => moves.AsSpan(0, count);

    /// <summary>What a visit to the state last read earns.</summary>
    public double Reward { get; private set; }

    /// <summary>Reads a state, unless the meter ends the work first.</summary>
    public bool TryRead(Stage stage, int[] state, ref Meter meter)
    {
        int node = stage == Stage.Plain || law.Paths is null ? -1 : law.Paths.Graph.Find(state);
        edges = node < 0 ? null : law.Paths!.Graph.Edges(node);
        if (edges is null)
        {
            ListCommands(stage, state);
        }
        else
        {
            ListEdges(edges);
        }

        int steps = stepsPerMove + (stage == Stage.Plain ? 0 : guess?.Steps ?? 0);
        foreach (ref var move in Moves)
        {
            if (meter.Tick(steps))
            {
                return false;
            }

            Classify(ref move, stage, state);
        }

        if (stage != Stage.Plain)
        {
            Steer();
        }

        if (stage == Stage.Dominant)
        {
            Reward += law.Known!.Discount(node, Moves);
        }

        return !meter.Tick();
    }

    /// <summary>Writes the state after one of the <see cref="Moves"/>, which must not end the run.</summary>
    public void Follow(in LawJump move, int[] state, int[] result)
    {
        if (edges is null)
        {
            chain.Fire(move.Source, state, result);
        }
        else
        {
            law.Paths!.Graph.CopyTo(edges[move.Source].Next, result);
        }
    }

    private void ListCommands(Stage stage, int[] state)
    {
        double total = chain.Rates(state, rates);
        Reward = stage == Stage.Plain && total > 0 ? law.Passage.RewardRate(state) / total : 0;
        count = 0;
        for (int command = 0; command < rates.Length; command++)
        {
            if (rates[command] > 0 && rates[command] / total is > 0 and var p)
            {
                moves[count++] = new() { Source = command, P = p, Q = p, IsFailure = chain.Commands[command].IsFailure };
            }
        }
    }

    private void ListEdges(Edge[] row)
    {
        (Reward, count) = (0, row.Length);
        if (moves.Length < count)
        {
            moves = new LawJump[2 * count];
        }

        for (int i = 0; i < row.Length; i++)
        {
            moves[i] = new() { Source = i, P = row[i].Probability, IsFailure = row[i].IsFailure };
        }
    }

    private void Classify(ref LawJump move, Stage stage, int[] state)
    {
        move.Arrival = Arrival.Stop;
        if (edges is null || edges[move.Source].Next != Edge.Stop)
        {
            Follow(move, state, next);
            move.Arrival = (stage == Stage.Plain ? law.Passage : law.Approach).Arrive(next);
        }

        bool earns = move.Arrival == Arrival.Hit && law.Passage.Reward == Chains.Reward.Hit;
        move.Ends = earns || move.Arrival == Arrival.Stop;
        move.Reward = earns ? 1 : 0;
        move.IsHopeless = move.Arrival == Arrival.Stop;
        move.Stage = stage == Stage.Plain || move.Arrival == Arrival.Hit ? Stage.Plain : Stage.Steered;
        if (guess is not null && move is { Stage: Stage.Steered, Arrival: Arrival.Continue })
        {
            move.LogGuess = guess.LogValue(next);
            move.IsHopeless = double.IsNegativeInfinity(move.LogGuess) && guess.IsZeroCertain;
            move.Stage = guess.Covers(next) ? Stage.Steered : Stage.Plain;
        }
    }

    private void Steer()
    {
        if (law.Rule == Rule.Guided)
        {
            Steering.Guide(Moves);
        }
        else
        {
            Steering.BiasFailures(Moves, law.Bias, law.Rule == Rule.BalancedBiasing);
        }
    }
}

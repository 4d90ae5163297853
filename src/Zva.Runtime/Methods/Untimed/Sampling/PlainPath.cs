using Zva.Budgets;
using Zva.Statistics;
using Zva.Tables;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>Runs a law without a table, working out each state's jumps on the way. It belongs to one thread.</summary>
internal sealed class PlainPath(LawTable table)
{
    private readonly Law law = table.Law;
    private readonly LawReader reader = new(table.Law);
    private readonly Walk walk = Walk.For(table.Law);
    private readonly TrapWatch traps = new(table.Law);
    private int[] state = new int[table.Law.Chain.SlotCount];
    private int[] next = new int[table.Law.Chain.SlotCount];

    /// <summary>What a run earns from a node of the table on, with its weight; or NaN if the meter ended it.</summary>
    public double Run(int node, double weight, ref RandomStream random, ref Meter meter)
    {
        double value = 0;
        var stage = table.CopyTo(node, state);
        for (long jumps = 1; !law.IsWalked(stage); jumps++)
        {
            if (!reader.TryRead(stage, state, ref meter))
            {
                return double.NaN;
            }

            value += weight * reader.Reward;
            if (reader.Moves.IsEmpty || traps.IsTrapped(jumps, state))
            {
                law.NoteTrap(state);
                return value;
            }

            if (Draw(reader.Moves, random.NextUniform()) is not { } move)
            {
                return value;
            }

            weight *= move.P / move.Q;
            value += weight * move.Reward;
            if (move.Ends || weight < TableWorker.LeastWeight)
            {
                return value;
            }

            reader.Follow(move, state, next);
            (stage, state, next) = (move.Stage, next, state);
        }

        return value + walk.Run(state, stage != Stage.Plain, weight, ref random, ref meter);
    }

    /// <summary>A move, or null if the law samples none because all that can be earned from here is known.</summary>
    private static LawJump? Draw(ReadOnlySpan<LawJump> moves, double position)
    {
        int chosen = -1;
        for (int i = 0; i < moves.Length && position >= 0; i++)
        {
            chosen = moves[i].Q > 0 ? i : chosen;
            position -= moves[i].Q;
        }

        return chosen < 0 ? null : moves[chosen];
    }
}

using System.Runtime.CompilerServices;
using Zva.Chains;
using Zva.Statistics;

namespace Zva.Projection.Structure;

/// <summary>One thread's view of a state through an aggregation: its key, and how each command would change that.</summary>
internal sealed class KeyTracker(Chain chain)
{
    private readonly Feature[] features = new Feature[chain.Variables.Length];
    private readonly double[] values = new double[chain.MostWrites];
    private readonly int[] initial = chain.Initial;
    private readonly (int Variable, int Step)[] steps =
        Array.ConvertAll(chain.Commands, command => (command.Step == 0 ? 0 : command.Writes[0], command.Step));
    private readonly ulong[] sums = new ulong[chain.Variables.Length + 1];
    private readonly ulong[] changes = new ulong[chain.Variables.Length + 1];

    /// <summary>For each variable in a block, the next one in a ring of that block.</summary>
    private readonly int[] nextInBlock = new int[chain.Variables.Length];
    private readonly int[] firstOfBlock = new int[chain.Variables.Length + 1];
    private Aggregation aggregation = Aggregation.Blind;

    public ulong Key { get; private set; }

    public bool HasBlocks => aggregation.Blocks > 0;

    public bool Sees(int variable) => features[variable].Coefficient != 0;

    /// <summary>The next variable of the same block, which is the variable itself if it is in none.</summary>
    public int NextInBlock(int variable) => features[variable].Block == 0 ? variable : nextInBlock[variable];

    /// <summary>Takes up an aggregation, at the starting state.</summary>
    public void Use(Aggregation next)
    {
        sums.AsSpan(0, next.Blocks + 1).Clear();
        Key = 0;
        if (ReferenceEquals(next, aggregation))
        {
            return;
        }

        foreach (int variable in aggregation.Variables)
        {
            features[variable] = aggregation.Pool?[variable] ?? default;
        }

        if (next.Pool != aggregation.Pool)
        {
            Array.Clear(features);
            next.Pool?.CopyTo(features, 0);
        }

        aggregation = next;
        firstOfBlock.AsSpan(0, aggregation.Blocks + 1).Fill(-1);
        for (int i = 0; i < aggregation.Variables.Length; i++)
        {
            int variable = aggregation.Variables[i], block = aggregation.Features[i].Block;
            features[variable] = aggregation.Features[i];
            ref int first = ref firstOfBlock[block];
            first = first < 0 ? variable : first;
            nextInBlock[variable] = first == variable ? variable : nextInBlock[first];
            nextInBlock[first] = variable;
        }
    }

    public void MoveTo(int[] state) => Key = aggregation.Key(state, initial, aggregation.PoolKey(state, initial), sums);

    /// <summary>What an enabled command would add to the key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Change(int command, int[] state)
    {
        var (variable, step) = steps[command];
        if (step == 0 || features[variable].Block != 0)
        {
            return Change(command, state, commits: false);
        }

        ref readonly var feature = ref features[variable];
        long displacement = (long)state[variable] - initial[variable];
        return feature.Code(displacement + step) - feature.Code(displacement);
    }

    /// <summary>Follows a command that is about to be applied to the state.</summary>
    public void Follow(int command, int[] state) => Key += HasBlocks ? Change(command, state, commits: true) : Change(command, state);

    private ulong Change(int command, int[] state, bool commits)
    {
        int[] writes = chain.Commands[command].Writes;
        bool isSeen = false;
        foreach (int variable in writes)
        {
            isSeen |= Sees(variable);
        }

        if (!isSeen)
        {
            return 0;
        }

        chain.Update(command, state, values);
        for (int i = 0; i < writes.Length; i++)
        {
            int variable = writes[i];
            ref readonly var feature = ref features[variable];
            changes[feature.Block] += feature.Code((long)values[i] - initial[variable]) - feature.Code(
                (long)state[variable] - initial[variable]);
        }

        ulong change = changes[0];
        changes[0] = 0;
        foreach (int variable in writes)
        {
            int block = features[variable].Block;
            if (changes[block] != 0)
            {
                change += RandomStream.Mix(sums[block] + changes[block]) - RandomStream.Mix(sums[block]);
                sums[block] += commits ? changes[block] : 0;
                changes[block] = 0;
            }
        }

        return change;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using Zva.Chains;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>
/// Finds out whether a long run is in a set of states from which it can never end. It looks each time that the run's length doubles, with
/// work in proportion to that length. It belongs to one thread.
/// </summary>
/// <remarks>Its search starts wherever a run is, and keeps no jumps.</remarks>
internal sealed class TrapWatch(Law law)
{
    private const int FirstLook = 1024;
    private const int JumpsPerEdge = 8;
    private const int MostEdges = 1 << 20;

    private readonly StateSet seen = new(law.Chain);
    private readonly double[] rates = new double[law.Chain.Commands.Length];
    private readonly int[] current = new int[law.Chain.SlotCount];
    private readonly int[] next = new int[law.Chain.SlotCount];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTrapped(long jumps, int[] state) =>
        jumps >= FirstLook && BitOperations.IsPow2(jumps) && jumps / JumpsPerEdge <= MostEdges && IsClosed(state, jumps / JumpsPerEdge);

    private bool IsClosed(int[] state, long edges)
    {
        seen.Clear();
        seen.Add(state, out _);
        for (int index = 0; index < seen.Count; index++)
        {
            seen.CopyTo(index, current);
            law.Chain.Rates(current, rates);
            for (int command = 0; command < rates.Length; command++)
            {
                if (rates[command] > 0)
                {
                    law.Chain.Fire(command, current, next);
                    if ((edges -= 1 + (next.Length / 16)) < 0 || law.Passage.Arrive(next) != Arrival.Continue)
                    {
                        return false;
                    }

                    seen.Add(next, out _);
                }
            }
        }

        return true;
    }
}

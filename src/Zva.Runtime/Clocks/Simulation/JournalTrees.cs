using System.Numerics;
using System.Runtime.CompilerServices;
using Zva.Chains;

namespace Zva.Clocks.Simulation;

/// <summary>A <see cref="SumTree"/> in a journal.</summary>
internal readonly struct WeightTree
{
    private readonly Journal journal;
    private readonly int first, leaves;

    public WeightTree(Journal journal, int count)
    {
        (this.journal, leaves) = (journal, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, count)));
        first = journal.Allocate(2 * leaves);
    }

    public double Total => journal[first + 1];

    public double this[int index]
    {
        get => journal[first + leaves + index];
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        set
        {
            for (int node = leaves + index; node > 0 && journal[first + node] != value; node >>= 1)
            {
                journal[first + node] = value;
                value += journal[first + (node ^ 1)];
            }
        }
    }

    /// <summary>An index, in proportion to its weight.</summary>
    public int Pick(double uniform)
    {
        int node = 1;
        for (double position = uniform * Total; node < leaves;)
        {
            node *= 2;
            if (position >= journal[first + node] && journal[first + node + 1] > 0)
            {
                position -= journal[first + node++];
            }
        }

        return node - leaves;
    }
}

/// <summary>The times at which some things are due, in a journal.</summary>
internal readonly struct Agenda
{
    private readonly Journal journal;
    private readonly int first, leaves;

    public Agenda(Journal journal, int count)
    {
        (this.journal, leaves) = (journal, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, count)));
        first = journal.Allocate(2 * leaves, double.PositiveInfinity);
    }

    public double Earliest => journal[first + 1];

    public double this[int index]
    {
        get => journal[first + leaves + index];
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        set
        {
            for (int node = leaves + index; node > 0 && journal[first + node] != value; node >>= 1)
            {
                journal[first + node] = value;
                value = double.MinNative(value, journal[first + (node ^ 1)]);
            }
        }
    }

    /// <summary>The lowest index among those that are due at the earliest instant.</summary>
    public int Next()
    {
        int node = 1;
        for (double latest = Earliest * (1 + Clockwork.Tie); node < leaves;)
        {
            node = (2 * node) + (journal[first + (2 * node)] <= latest ? 0 : 1);
        }

        return node - leaves;
    }
}

using System.Runtime.CompilerServices;

namespace Zva.Budgets;

/// <summary>Counts the work in a block of runs, and ends even an endless run when the budget or the block's allowance is spent.</summary>
internal struct Meter(Budget budget, long allowance = long.MaxValue)
{
    private const int StepsBetweenChecks = 2048;

    private long nextCheck = StepsBetweenChecks;

    /// <summary>The work so far, in jumps or their equal. Unlike time, it is the same on every machine, so decisions may rest on it.</summary>
    public long Steps { get; private set; }

    /// <summary>Counts some steps, and returns whether the block must end now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Tick(int steps = 1) => (Steps += steps) >= nextCheck && Check();

    /// <summary>Counts work that cannot be broken off.</summary>
    public void Charge(int steps) => Steps += steps;

    private bool Check()
    {
        nextCheck = Steps + StepsBetweenChecks;
        return Steps >= allowance || budget.IsSpent;
    }
}

using System.Runtime.InteropServices;
using Zva.Algebra;
using Zva.Chains;
using static System.FormattableString;

namespace Zva.Exact;

/// <summary>
/// The states that a measure can visit, breadth first from the start, which is state 0. A jump that ends the measure is a leak. The state
/// that it leads to is neither stored nor expanded, so a fault of the model there is not reported.
/// </summary>
/// <remarks>
/// The searches of a chain share <see cref="StateSet"/> and little else, since each has its own order, its own border and its own record
/// of a jump. This one must hold millions of states, so it stores only rates, and never applies a jump to a known state.
/// </remarks>
internal sealed class StateGraph
{
    private const int WorkPerState = 60;
    private const int WorkPerJump = 25;

    private readonly Chain source;
    private readonly Payoff payoff;
    private readonly List<int> rowStart = [0];
    private readonly List<double> leaks = [];
    private readonly List<double> earnings = [];
    private int[] columns = new int[64];
    private double[] rates = new double[64];
    private int jumps;
    private SparseChain? chain;
    private double[]? earned;
    private StrongComponents? classes;

    public StateGraph(Chain source, Payoff payoff, Limits limits)
    {
        (this.source, this.payoff) = (source, payoff);
        States = new(source);
        States.Add(source.Initial, out _);
        Explore(limits);
    }

    public StateSet States { get; }

    /// <summary>The limit at which enumeration stopped, if it did.</summary>
    public string? Overflow { get; private set; }

    public bool IsComplete => Overflow is null;

    /// <summary>The most transitions that one state can have.</summary>
    public int MostJumps => source.Commands.Length;

    /// <summary>The jumps between the states that were expanded. A jump to any other is a leak.</summary>
    public SparseChain Chain => chain ??= Finish();

    /// <summary>What each state earns in a unit of time, with its hits.</summary>
    public double[] Earnings => earned ??= [.. earnings];

    public bool Earns => Array.Exists(Earnings, earning => earning > 0);

    public StrongComponents Classes => classes ??= new(Chain);

    public int[] State(int index)
    {
        int[] state = new int[source.SlotCount];
        States.CopyTo(index, state);
        return state;
    }

    public string Describe(int index) => source.Describe(State(index));

    /// <summary>The classes that the chain never leaves, once in them.</summary>
    public List<int> ClosedClasses()
    {
        var closed = new List<int>();
        for (int number = 0; number < Classes.Count; number++)
        {
            if (Classes.IsClosed(number))
            {
                closed.Add(number);
            }
        }

        return closed;
    }

    /// <summary>The least and the most that a state of a class earns.</summary>
    public (double Least, double Most) EarningsIn(int number)
    {
        double least = double.PositiveInfinity, most = 0;
        foreach (int state in Classes.Members(number))
        {
            (least, most) = (Math.Min(least, earnings[state]), Math.Max(most, earnings[state]));
        }

        return (least, most);
    }

    /// <summary>A copy of the chain within a closed class, whose states are numbered in ascending order.</summary>
    public (SparseChain Chain, int[] States) Within(int number)
    {
        int[] members = Classes.Members(number).ToArray(), start = new int[members.Length + 1];
        Array.Sort(members);
        for (int i = 0; i < members.Length; i++)
        {
            start[i + 1] = start[i] + rowStart[members[i] + 1] - rowStart[members[i]];
        }

        var part = new SparseChain(start, new int[start[^1]], new double[start[^1]], new double[members.Length]);
        for (int i = 0; i < members.Length; i++)
        {
            for (int entry = start[i], jump = rowStart[members[i]]; entry < start[i + 1]; entry++, jump++)
            {
                (part.Columns[entry], part.Rates[entry]) = (Array.BinarySearch(members, columns[jump]), rates[jump]);
            }
        }

        return (part, members);
    }

    private void Explore(Limits limits)
    {
        int[] state = new int[source.SlotCount], next = new int[source.SlotCount];
        double[] commandRates = new double[source.Commands.Length], values = new double[source.MostWrites];
        ulong[] key = new ulong[States.Words];
        long work = 0, nextClockRead = 0, workPerTest = WorkPerJump + (2 * source.SlotCount) + (8 * source.Description.Links.Length);
        long mostStates = Math.Min(limits.States, limits.Words / key.Length);
        bool startEnds = payoff.Arrive(source.Initial) != Arrival.Continue;
        for (int index = 0; index < States.Count; index++)
        {
            States.CopyTo(index, state);
            source.Rates(state, commandRates);
            Reserve(commandRates.Length);
            double leak = 0, earning = payoff.Rate(state);
            work += WorkPerState + (4 * commandRates.Length) + workPerTest;
            for (int command = 0; command < commandRates.Length; command++)
            {
                double rate = commandRates[command];
                if (rate == 0)
                {
                    continue;
                }

                int[] writes = source.Commands[command].Writes;
                source.Update(command, state, values);
                States.Packed(index).CopyTo(key);
                for (int i = 0; i < writes.Length; i++)
                {
                    States.Assign(key, writes[i], (int)values[i]);
                }

                int target = States.IndexOfPacked(key);
                work += WorkPerJump + (2 * key.Length);
                if (target < 0 || (target == 0 && startEnds))
                {
                    source.Fire(command, state, next);
                    work += workPerTest;
                    if (payoff.Arrive(next) is not Arrival.Continue and var arrival)
                    {
                        leak += rate;
                        earning += arrival == Arrival.Hit ? Weigh(rate, next) : 0;
                    }
                    else
                    {
                        Append(States.AddPacked(key, out _), rate);
                    }
                }
                else
                {
                    Append(target, rate);
                }

                if (work >= nextClockRead)
                {
                    nextClockRead = work + (1 << 20);
                    limits.Budget.ThrowIfSpent();
                }

                // The states that wait will each cost at least a pass over the commands, so a wide model is given up at once.
                if (States.Count > mostStates || work + ((long)(States.Count - index) * 4 * commandRates.Length) > limits.TrialWork)
                {
                    Stop(States.Count > mostStates ? mostStates : States.Count, mostStates == limits.States && States.Count > mostStates);
                    return;
                }
            }

            rowStart.Add(jumps);
            leaks.Add(leak);
            earnings.Add(earning);
            double share = (index + 1.0) / States.Count;
            if (share < 1 && (jumps > limits.Jumps || work > 2 * share * limits.TrialWork))
            {
                Stop(States.Count, isCap: false);
                return;
            }
        }
    }

    private void Stop(long states, bool isCap) => Overflow = isCap
        ? Invariant($"The model has more than {states:n0} states, which is the cap of 'exact' (its option 'states').")
        : Invariant($"The model has at least {states:n0} states, with too many variables or transitions for 'exact' to enumerate.");

    /// <summary>A positive weight must not underflow to 0, which would pass for an unreachable target.</summary>
    private double Weigh(double rate, int[] state) =>
        payoff.Weight?.Invoke(state) is not { } weight ? rate : weight == 0 ? 0 : Math.Max(double.Epsilon, rate * weight);

    private void Append(int target, double rate) => (columns[jumps], rates[jumps++]) = (target, rate);

    /// <summary>Grows in large steps, since memory that is never written is never resident.</summary>
    private void Reserve(int more)
    {
        if (jumps + more > columns.Length)
        {
            long needed = jumps + more;
            int size = (int)Math.Min(Array.MaxLength, needed < 1 << 21 ? 4 * needed : Math.Max(2 * needed, 1 << 25));
            var grown = (Columns: GC.AllocateUninitializedArray<int>(size), Rates: GC.AllocateUninitializedArray<double>(size));
            Array.Copy(columns, grown.Columns, jumps);
            Array.Copy(rates, grown.Rates, jumps);
            (columns, rates) = grown;
        }
    }

    private SparseChain Finish()
    {
        var leaking = CollectionsMarshal.AsSpan(leaks);
        for (int state = 0; !IsComplete && state < leaking.Length; state++)
        {
            for (int jump = rowStart[state]; jump < rowStart[state + 1]; jump++)
            {
                if (columns[jump] >= leaking.Length)
                {
                    leaking[state] += rates[jump];
                    (columns[jump], rates[jump]) = (0, 0);
                }
            }
        }

        return new([.. rowStart], columns, rates, [.. leaks]);
    }
}

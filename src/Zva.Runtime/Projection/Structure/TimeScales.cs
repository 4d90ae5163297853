using Zva.Algebra;
using Zva.Chains;

namespace Zva.Projection.Structure;

/// <summary>How fast each variable leaves its start and comes back, and whether it may never do so.</summary>
/// <remarks>The rates are those next to the starting state. They are a summary for coarse projections, and prove nothing.</remarks>
internal sealed class TimeScales
{
    /// <summary>The most values of one variable that are followed in search of one that it cannot come back from.</summary>
    private const int MostValues = 1024;

    /// <summary>A command that lists more reads than this is not searched for others than its own variable.</summary>
    private const int MostReadsOfOne = 16;

    /// <summary>A driver stands out if it changes a rate by more than this share.</summary>
    private const double NotableChange = 0.25;

    private readonly Chain chain;
    private readonly RateBounds bounds;
    private readonly bool[] isOneWay;

    public TimeScales(Chain chain, VariableClasses classes)
    {
        (this.chain, bounds) = (chain, new(chain));
        int count = chain.Variables.Length;
        (Leaving, Returning, IsPlain, isOneWay) = (new double[count], new double[count], new bool[count], new bool[count]);
        Lingering = new double[count];
        var known = new Dictionary<(int Class, int High), (bool IsOneWay, double Lingering)>();
        var twins = new Dictionary<ulong, int>();
        for (int index = 0; index < count; index++)
        {
            var variable = chain.Variables[index];
            int[] writers = chain.Dependencies.Writers[index];
            var sort = (classes.OfVariable[index], variable.High);
            if (!known.TryGetValue(sort, out var same))
            {
                known[sort] = same = MayNeverReturn(index) ? (true, 0) : (false, SlowestStage(index));
            }

            (isOneWay[index], Lingering[index]) = same;
            IsPlain[index] = writers.Any(command => chain.Commands[command] is { Step: 1, IsFailure: true });
            Leaving[index] = LeavingIn(chain.Initial, index);
            if (!twins.TryAdd(classes.Signature(index), index))
            {
                // A step away from the start costs a pass over the model's sums.
                Returning[index] = Returning[twins[classes.Signature(index)]];
            }
            else if (variable.Low < variable.High)
            {
                Returning[index] = ReturningIn(chain.Initial, index);
            }

            if (Returning[index] == 0 && !isOneWay[index])
            {
                // It waits for something else, or comes back in stages. Then the slowest of its repairs sets the time.
                Returning[index] = writers.Where(command => !chain.Commands[command].IsFailure).Select(command => bounds.Rate(command).High)
                    .Where(rate => rate is > 0 and < double.PositiveInfinity).DefaultIfEmpty().Min();
            }
        }
    }

    /// <summary>The rate at which a variable leaves its starting value.</summary>
    public double[] Leaving { get; }

    /// <summary>The rate at which it comes back from one step away, or 0 if it never does.</summary>
    public double[] Returning { get; }

    /// <summary>The rate at which it leaves its slowest value, if that lasts much longer than its first step, and otherwise 0.</summary>
    public double[] Lingering { get; }

    /// <summary>Whether it counts failures, so that its distance from the start is a fair summary of it.</summary>
    public bool[] IsPlain { get; }

    /// <summary>The longest mean time that a variable takes to come back, or to leave a slow stage.</summary>
    public double SlowestRepair => 1 / LeastPositive(Returning.Concat(Lingering));

    /// <summary>A variable that may keep the chain from ever returning to its start, or -1.</summary>
    public int FirstOneWay => Array.IndexOf(isOneWay, true);

    /// <summary>
    /// The number of a rate's bin, where bins are a factor of <paramref name="spread"/> wide and start at <paramref name="least"/>.
    /// </summary>
    public static long Bin(double rate, double least, double spread) =>
        rate == 0 ? -1 : (long)Math.Floor(Math.Log(rate / least) / Math.Log(spread));

    public static double LeastPositive(IEnumerable<double> rates) => rates.Where(rate => rate > 0).DefaultIfEmpty(1).Min();

    /// <summary>Whether the commands on a variable involve no other.</summary>
    public bool IsIndependent(int variable) => chain.Dependencies.Writers[variable].Select(command => chain.Commands[command])
        .All(command =>
            command.Writes.Length == 1 && command.Reads.Count <= MostReadsOfOne && command.Reads.ToArray().All(slot => slot == variable));

    /// <summary>Whether a variable never leaves its start.</summary>
    public bool IsFixed(int variable) => Leaving[variable] == 0 && FastestLeaving(variable) == 0;

    /// <summary>Whether a variable may reach a value from which no command, in any state of the others, leads back to its start.</summary>
    public bool IsOneWay(int variable) => isOneWay[variable];

    /// <summary>A bound, over all states of the other variables, on <see cref="Leaving"/>.</summary>
    public double FastestLeaving(int variable) => IsIndependent(variable)
        ? Leaving[variable]
        : chain.Dependencies.Writers[variable].Sum(command => bounds.Rate(command, (variable, chain.Initial[variable])).High);

    /// <summary>A bound, over all states of the variables that its commands name, on <see cref="Returning"/>.</summary>
    public double SlowestReturning(int variable)
    {
        int[] repairs = [.. chain.Dependencies.Writers[variable].Where(command => !chain.Commands[command].IsFailure)];
        bool readsLoad = repairs.Any(command => chain.Commands[command].Reads.ToArray().Any(slot => slot >= chain.Variables.Length));
        return readsLoad ? Returning[variable] : repairs.Sum(command => bounds.Rate(command, (variable, Step(variable))).Low);
    }

    /// <summary>Whether other variables can make it fail far sooner, or stay failed far longer, than next to the start.</summary>
    public bool IsSharplyDriven(int variable) => FastestLeaving(variable) > ModelStructure.CloseRates * Leaving[variable]
        || ModelStructure.CloseRates * SlowestReturning(variable) < Returning[variable];

    /// <summary>The rate at which a variable comes back from one step away, with the others as in some state.</summary>
    public double ReturningIn(int[] state, int variable)
    {
        int[] away = [.. state];
        away[variable] = Step(variable);
        chain.Derive(away);
        return Rate(variable, away, back: true);
    }

    /// <summary>The rate at which a variable leaves its starting value in some state.</summary>
    public double LeavingIn(int[] state, int variable) => Rate(variable, state, back: false);

    /// <summary>Whether the rate at which a variable leaves its start changes when another is at its highest.</summary>
    public bool ChangesLeaving(int variable, int other)
    {
        int[] state = [.. chain.Initial];
        state[other] = chain.Variables[other].High;
        chain.Derive(state);
        return Math.Abs(Rate(variable, state, back: false) - Leaving[variable]) > NotableChange * Leaving[variable];
    }

    /// <summary>The least time that a variable such as a counter takes to go round, or 0 if it can come straight back from its first step.</summary>
    public double Roundabout(int variable)
    {
        var (_, _, low, high, initial, _) = chain.Variables[variable];
        var (given, writers) = ((variable, Step(variable)), chain.Dependencies.Writers[variable]);
        bool ComesBack(int command) => bounds.Rate(command, given).High > 0
            && bounds.Next(command, variable, Step(variable)) is var next && next.Low <= initial && initial <= next.High;
        double stay = 1 / writers.Sum(command => bounds.Rate(command, given).High);
        return low == high || double.IsInfinity(stay) || writers.Any(ComesBack) ? 0 : ((double)high - low) * stay;
    }

    /// <summary>Whether a variable that has a value, while all else is at the start, can move back, or on if it goes round.</summary>
    public bool CanLeave(int variable, int[] state)
    {
        int away = Math.Abs(state[variable] - chain.Initial[variable]);
        bool goesRound = !isOneWay[variable] && Roundabout(variable) > 0;
        return Rate(variable, state, next => goesRound ? next != state[variable] : Math.Abs(next - chain.Initial[variable]) < away) > 0;
    }

    /// <summary>The value one step from a variable's start.</summary>
    private int Step(int variable) => chain.Initial[variable] + (chain.Initial[variable] < chain.Variables[variable].High ? 1 : -1);

    private double SlowestStage(int variable)
    {
        var (_, _, low, high, initial, _) = chain.Variables[variable];
        double Exit(int value) => chain.Dependencies.Writers[variable].Sum(command => bounds.Rate(command, (variable, value)).High);
        var others = Enumerable.Range(low, (int)Math.Min(MostValues, 1L + high - low)).Where(value => value != initial);
        double least = others.Select(Exit).Where(exit => exit > 0).DefaultIfEmpty().Min();
        return least > 0 && least * ModelStructure.CloseRates < Exit(Step(variable)) ? least : 0;
    }

    /// <summary>Searches the graph of a variable's values, in which a command counts if its bounds allow it to be enabled.</summary>
    private bool MayNeverReturn(int variable)
    {
        var (_, _, low, high, initial, _) = chain.Variables[variable];
        IEnumerable<RateBounds.Range> Onward(int value) => chain.Dependencies.Writers[variable]
            .Where(command => bounds.Rate(command, (variable, value)).High > 0).Select(command => bounds.Next(command, variable, value));
        bool MayTurnBack(int value) => Onward(value).Any(next => value > initial ? next.Low < value : next.High > value);

        // A jump to a value that is not known, or not followed, is taken to lead back.
        OrderedDictionary<int, List<int>> onward = new() { [initial] = [] };
        for (int index = 0; index < onward.Count; index++)
        {
            var (value, targets) = onward.GetAt(index);
            foreach (var next in Onward(value))
            {
                if (next.Low != next.High)
                {
                    targets.Add(0);
                }
                else if (onward.Count == MostValues && !onward.ContainsKey((int)next.Low))
                {
                    return !MayTurnBack(next.Low > initial ? high : low);
                }
                else if (next.Low >= low && next.Low <= high)
                {
                    onward.TryAdd((int)next.Low, [], out int target);
                    targets.Add(target);
                }
            }
        }

        return new StrongComponents(SparseChain.OfLinks(onward.Count, (index, add) => onward.GetAt(index).Value.ForEach(add))).Count > 1
            || (onward.Count == 1 && NeverTurnsBack());

        bool NeverTurnsBack() => onward[initial].Count > 0 && !MayTurnBack(initial < high ? high : low);
    }

    private double Rate(int variable, int[] state, bool back) => Rate(variable, state, next => next == chain.Initial[variable] == back);

    private double Rate(int variable, int[] state, Predicate<double> counts)
    {
        double total = 0;
        double[] values = new double[chain.MostWrites];
        foreach (int command in chain.Dependencies.Writers[variable])
        {
            try
            {
                if (chain.Rate(command, state) is > 0 and var rate)
                {
                    chain.Update(command, state, values);
                    total += counts(values[Array.IndexOf(chain.Commands[command].Writes, variable)]) ? rate : 0;
                }
            }
            catch (ModelException)
            {
                // The probed state may be one that the model never reaches. A fault in one that it does reach is reported there.
            }
        }

        return total;
    }
}

using MathNet.Numerics;
using Zva.Algebra;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Exact;
using Zva.Exact.Timed;
using Zva.Projection;

namespace Zva.Studies;

/// <summary>
/// Finds the likeliest failure sequences: among all events if that ends soon, and otherwise among those that bear on one mode.
/// </summary>
internal sealed class Sequences
{
    private const int Wanted = 5;
    private const int Beam = 64;
    private const long WholeWork = 4_000_000;
    private const long ModesWork = 40_000_000;

    private readonly Measure measure;
    private readonly Estimate estimate;
    private readonly Chain chain;
    private readonly Job job;
    private readonly PathSearch search;

    private Sequences(Inquiry inquiry, Estimate estimate)
    {
        (measure, this.estimate) = (inquiry.Measure, estimate);
        job = new(measure.Question, inquiry.Options, null, inquiry.Cancellation);
        chain = IsStatic ? StaticChain.Of(measure.Chain) : measure.Chain;
        var quantity = measure.Quantity;
        double haste = IsStatic ? 1 : quantity.IsTimed ? 1 / quantity.Horizon : 0;
        search = new(new(chain, Reward.Hit, quantity.Target, quantity.Taboo), haste, job.Budget);
    }

    private bool IsStatic => measure.Kind == MeasureKind.StaticUnreliability;

    public static FailureSequence[] Find(Inquiry inquiry, Estimate estimate, FailureModes modes) =>
        new Sequences(inquiry, estimate).Find(modes, inquiry.Notes);

    /// <summary>The probability that at least some units of a static component are failed.</summary>
    public static double AtLeast(Variable variable, int units) => variable.High == 1
        ? variable.Unreliability
        : SpecialFunctions.BetaRegularized(units, variable.High - units + 1, variable.Unreliability);

    /// <summary>A set of failed units of a static model, in which a variable stands once for each.</summary>
    public static FailureSequence Failed(Variable[] units, Estimate estimate)
    {
        double probability = units.CountBy(variable => variable).Aggregate(1.0, (product, each) => product * AtLeast(each.Key, each.Value));
        string[] events = Array.ConvertAll(units, variable => $"{FailureModes.UnitName(variable)} fails");
        return new(events, probability) { Share = probability / estimate.Value };
    }

    private FailureSequence[] Find(FailureModes modes, List<string> notes)
    {
        if (measure.Quantity.Taboo is null && chain.Holds(measure.Quantity.Target, chain.Initial))
        {
            notes.Add("The measure's condition holds from the start, so there is no first sequence to show.");
            return [];
        }

        var (paths, isComplete) = search.Run([.. Enumerable.Range(0, chain.Commands.Length)], Wanted, WholeWork);
        if (!isComplete)
        {
            Shape[] members = [.. modes.All.SelectMany(mode => mode.Members)];
            paths.AddRange(members.SelectMany(member => Within(modes.Reads(member), Math.Min(WholeWork, ModesWork / members.Length))));
            notes.Add(paths.Count == 0
                ? "No failure sequence was found within the limits of the search."
                : "There are too many sequences to search them all. "
                    + "These come from a narrower search for each mode, and likelier ones may exist.");
        }

        var kept = new List<int[]>();
        foreach (var (path, _) in paths.OrderBy(found => found.Cost))
        {
            if (kept.Count < Wanted && !kept.Exists(earlier => PathSearch.Includes(path, earlier)))
            {
                kept.Add(path);
            }
        }

        return [.. kept.Select(Describe).OrderByDescending(sequence => sequence.Probability)];
    }

    /// <summary>
    /// Searches with the writers of a mode's variables, then of fewer if that is too much, or of more if it is too little.
    /// </summary>
    private List<(int[] Path, double Cost)> Within(IEnumerable<int> reads, long work)
    {
        int[] Writers(IEnumerable<int> slots) =>
            [.. slots.Where(slot => slot < chain.Variables.Length).SelectMany(slot => chain.Dependencies.Writers[slot]).Distinct()];
        int[] variables = [.. reads.Distinct()
            .OrderByDescending(variable => Writers([variable]).Sum(command => chain.Rate(command, chain.Initial)))];
        int[] commands = Writers(variables);
        var (paths, isComplete) = search.Run(commands, 1, work / 2);
        if (isComplete && paths.Count == 0)
        {
            var drivers = commands.SelectMany(command => chain.Commands[command].Reads.ToArray());
            return search.Run(Writers(drivers.Union(variables)), 1, work / 2).Paths;
        }

        // A beam serves a sum, which any failure adds to. Where failures must gather in a few units, only fewer variables do.
        paths = isComplete ? paths : search.Run(commands, Wanted, work / 2, Beam).Paths;
        for (int count = 1; paths.Count == 0 && count < variables.Length; count *= 2)
        {
            paths = search.Run(Writers(variables[..count]), Wanted, work / 4).Paths;
        }

        return paths;
    }

    private FailureSequence Describe(int[] path)
    {
        if (!IsStatic)
        {
            return new([.. path.Select(command => chain.Commands[command].Name)], Probability(path));
        }

        return Failed([.. path.Order().Select(command => chain.Variables[chain.Commands[command].Writes[0]])], estimate);
    }

    /// <summary>The product of the jump probabilities, times the chance that the stays add up to less than the horizon.</summary>
    private double Probability(int[] path)
    {
        int[] state = [.. chain.Initial];
        double[] rates = new double[chain.Commands.Length], exits = new double[path.Length], leaks = new double[path.Length];
        double probability = 1;
        for (int i = 0; i < path.Length; i++)
        {
            exits[i] = chain.Rates(state, rates);
            probability *= rates[path[i]] / exits[i];
            chain.Fire(path[i], state);
        }

        if (!measure.Quantity.IsTimed)
        {
            return probability;
        }

        leaks[^1] = exits[^1];
        var line = new SparseChain(
            [.. Enumerable.Range(0, path.Length), path.Length - 1], [.. Enumerable.Range(1, path.Length - 1)], exits[..^1], leaks);
        return probability * TimedSolver.Solve(new(line, [.. leaks], measure.Quantity.Horizon, Yield.Leaks), Limits.Cheap(job)).Value;
    }
}

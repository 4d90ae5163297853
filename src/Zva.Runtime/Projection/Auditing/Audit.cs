using Zva.Budgets;
using Zva.Engine;
using Zva.Projection.Sampling;
using Zva.Projection.Solving;
using Zva.Projection.Structure;
using Zva.Statistics;
using static Zva.Projection.Structure.FormReader;

namespace Zva.Projection.Auditing;

/// <summary>
/// Looks for paths that carry part of the value, but that a sampler takes too seldom for its weights to show them. Whatever the fault of
/// a projection may be, that is how it gives a wrong answer.
/// </summary>
/// <remarks>
/// Runs are forced through each kind of jump that earlier runs passed by, and the kinds that those pass by in turn. The search keeps
/// whatever looks worst, so its findings are too large. Those that matter are measured again.
/// </remarks>
internal sealed class Audit
{
    /// <summary>Ordinary runs, which give the first branches.</summary>
    private const int FirstRuns = 16;

    /// <summary>
    /// Branches are ranked anew after this many tries, so that a long route is followed soon, or one for so many branches.
    /// </summary>
    private const int TriesPerRound = 24;
    private const int BranchesPerTry = 32;

    /// <summary>A branch is replaced by one of its name only if that is worth this many times more.</summary>
    private const double LeastImprovement = 3;

    /// <summary>Where each member is a class of its own, as under a priority crew, forcing this many of them is enough.</summary>
    private const int MostClasses = 64;

    /// <summary>What follows a detour is left to chance, so a cause is new until it has had this many tries.</summary>
    private const int LeastTries = 4;

    /// <summary>A cause counts as new again if a way to it turns up that is this many times likelier than those tried.</summary>
    private const double MuchLikelier = 30;

    /// <summary>
    /// A finding above this share of the precision is measured again: at least so often to be replaced, and at most so often.
    /// </summary>
    private const double ShareToConfirm = 0.05;
    private const int LeastRepeats = 8;
    private const int MostRepeats = 32;

    /// <summary>A branch is passed over if it cannot carry this share of the value, whatever follows it.</summary>
    private const double Negligible = 1e-5;

    /// <summary>
    /// One run may use this share of the whole allowance. One that takes longer counts for what it has earned, and the guess of the rest.
    /// </summary>
    private const double ShareOfOneRun = 0.1;

    /// <summary>The allowance is stretched this far for commands that have not been forced at all, and for measuring again.</summary>
    private const int Overtime = 3;

    private static readonly Detour Ordinary = new(null, -1, Detour.Any, 1);

    private readonly Job job;
    private readonly GuidedSampler sampler;
    private readonly VariableClasses classes;
    private readonly double mean;
    private readonly long allowance;
    private readonly GuidedWorker worker;
    private readonly Scout scout;
    private readonly Dictionary<BranchName, Branch> best = [];
    private readonly Dictionary<ulong, int> triesOfKind = [];

    /// <summary>For each cause, the true probability of the likeliest branch that was tried, and the tries of those like it.</summary>
    private readonly Dictionary<ulong, (double Probability, int Tries)> causes = [];
    private readonly HashSet<ulong> forcedClasses = [];
    private readonly List<Branch> heavy = [];
    private long blocks;
    private double earned;

    /// <param name="job">The job.</param>
    /// <param name="sampler">The sampler to audit.</param>
    /// <param name="classes">The classes of its chain.</param>
    /// <param name="mean">Its mean, from pilot runs.</param>
    /// <param name="runs">The runs that it is expected to make.</param>
    /// <param name="allowance">The steps to spend.</param>
    public Audit(Job job, GuidedSampler sampler, VariableClasses classes, double mean, double runs, long allowance)
    {
        (this.job, this.sampler, this.classes, this.mean, this.allowance) = (job, sampler, classes, mean, allowance);
        worker = sampler.NewWorker();
        worker.Witness = (_, amount) => earned += amount;
        worker.Supervisor = scout = new(job, sampler, classes, Negligible * mean);
        IsPossible = Enumerable.Range(0, FirstRuns).All(_ => Run(Ordinary, null, 1.0 / FirstRuns));
        if (IsPossible)
        {
            Collect();
            AddModes();
            Search();
            Confirm(runs);
        }
    }

    /// <summary>The work done.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether ordinary runs were short enough to be followed to their end.</summary>
    public bool IsPossible { get; }

    /// <summary>A command that runs passed by, and whose class there was no room to force at all, or else -1.</summary>
    public int Untried => best.Values.FirstOrDefault(IsOfNewClass)?.Command ?? -1;

    /// <summary>The share of the mean that so many runs are expected to miss. Branches with one root stand for the same paths.</summary>
    public double Missed(double runs) => heavy.GroupBy(branch => branch.Root).Sum(root => root.Max(branch => branch.Evidence.Missed(runs)));

    /// <summary>The commands that were forced on the way to most of that, least likely first, or else one of its mode's.</summary>
    public int[] Suspects(double runs)
    {
        if (heavy.MaxBy(branch => branch.Evidence.Missed(runs))?.Evidence.Heaviest?.Route() is not [var first, .. var later])
        {
            return [];
        }

        int[] forced = [.. later.Where(step => step.Choice != Detour.Any).OrderBy(step => step.Odds).Select(step => step.Choice)];
        int[] own = sampler.Strata.Modes[Math.Max(0, first.Choice)].Aggregation.Variables;
        int[][] writers = sampler.Expectation.Chain.Dependencies.Writers;
        return forced.Length > 0 ? forced : [.. own.SelectMany(variable => writers[variable]).Take(1)];
    }

    private bool IsOfNewClass(Branch branch) => branch.Command >= 0 && !forcedClasses.Contains(ClassOf(branch));

    private ulong ClassOf(Branch branch) => (ulong)(classes.OfCommand[branch.Command] % MostClasses);

    private int TriesOfCause(Branch branch) =>
        causes.TryGetValue(branch.Name.Cause, out var tried) && branch.Probability <= MuchLikelier * tried.Probability ? tried.Tries : 0;

    private bool IsTried(Branch branch) => TriesOfCause(branch) >= LeastTries;

    /// <summary>A branch for each class of modes, since the ordinary runs aim only at those that seem to matter.</summary>
    private void AddModes()
    {
        BranchName Name(Mode mode)
        {
            ulong cause = mode.Aggregation.Variables.Aggregate(0UL, (sum, variable) => sum + Hash(1, (ulong)classes.OfVariable[variable]));
            return new(cause, Hash(cause, (ulong)mode.Group), 0);
        }

        var random = new RandomStream(job.Seed, job.NextPilotStream(), 0);
        var groups = sampler.Strata.Modes.Index().GroupBy(mode => Name(mode.Item), mode => mode.Index).ToList();
        foreach (var group in groups.Count > 1 ? groups : [])
        {
            var branch = best[group.Key] = new(group.Key, null, 1);
            foreach (int mode in group)
            {
                double chance = sampler.Strata.Chances[mode];
                branch.Offer(new(null, -1, mode, chance), chance, chance * mean * sampler.Expectation.Scale, ref random);
            }
        }
    }

    private void Search()
    {
        bool HasRoom(Branch branch) => Steps < (IsTried(branch) ? 1 : Overtime) * allowance;
        while (Round() is [var first, ..] round && HasRoom(first))
        {
            foreach (var branch in round.TakeWhile(HasRoom))
            {
                var (detour, chance) = branch.Sample(branch.Evidence.Tries);
                bool wasHeavy = branch.Evidence.Heaviest is not null;
                Run(detour, branch, chance);
                branch.Evidence.Add(detour, scout.Chance, earned / mean);
                heavy.AddRange(!wasHeavy && branch.Evidence.Heaviest is not null ? [branch] : []);
                triesOfKind[branch.Name.Kind] = triesOfKind.GetValueOrDefault(branch.Name.Kind) + 1;
                double likeliest = Math.Max(branch.Probability, causes.GetValueOrDefault(branch.Name.Cause).Probability);
                causes[branch.Name.Cause] = (likeliest, TriesOfCause(branch) + 1);
                forcedClasses.UnionWith(branch.Command >= 0 ? [ClassOf(branch)] : []);
                Collect();
            }
        }
    }

    /// <summary>The likeliest branch of each new cause, and then the worthiest of each kind that was tried least.</summary>
    private Branch[] Round()
    {
        (int, int, double) Rank(Branch branch) => IsTried(branch)
            ? (triesOfKind.GetValueOrDefault(branch.Name.Kind), branch.Evidence.Tries, -branch.Worth)
            : (IsOfNewClass(branch) ? -2 : -1, TriesOfCause(branch), -branch.Probability);
        Steps += best.Count;
        var open = best.Values.Where(branch => branch.Evidence.Tries < Branch.Samples).OrderBy(Rank);
        int count = Math.Max(TriesPerRound, best.Count / BranchesPerTry);
        ulong Sort(Branch branch) => IsOfNewClass(branch) ? ClassOf(branch) : IsTried(branch) ? branch.Name.Kind : branch.Name.Cause;
        return [.. open.DistinctBy(Sort).Take(count)];
    }

    /// <summary>Keeps the worthiest branch of each name. Adding them up instead would count a path many times over.</summary>
    private void Collect()
    {
        foreach (var (name, branch) in scout.Passed)
        {
            if (!best.TryGetValue(name, out var known) || branch.Worth > (known.Evidence.Tries == 0 ? 1 : LeastImprovement) * known.Worth)
            {
                best[name] = branch;
            }
        }

        scout.Passed.Clear();
    }

    /// <summary>Measures the worst findings again, until one is beyond doubt. Those that there is no room for stand as they are.</summary>
    private void Confirm(double runs)
    {
        long end = Steps + (Overtime * allowance);
        foreach (var branch in heavy.OrderByDescending(branch => branch.Evidence.Missed(runs)))
        {
            var fresh = new AuditTally();
            bool IsBeyondDoubt() => fresh.Tries >= LeastRepeats && fresh.Missed(runs) > job.Precision;
            bool Matters() => branch.Evidence.Missed(runs) > ShareToConfirm * job.Precision;
            while (Matters() && Steps < end && fresh.Tries < MostRepeats && !IsBeyondDoubt())
            {
                var detour = Repeat(branch, fresh.Tries);
                Array.ForEach([fresh, branch.Evidence], evidence => evidence.Add(detour, scout.Chance, detour is null ? 0 : earned / mean));
            }

            if (IsBeyondDoubt())
            {
                return;
            }

            branch.Evidence = fresh.Tries == MostRepeats ? fresh : branch.Evidence;
        }
    }

    /// <summary>
    /// Takes the way to a branch with new random numbers throughout. Returns its last detour, or null if the way was not open.
    /// </summary>
    private Detour? Repeat(Branch goal, int number)
    {
        var way = new Stack<Branch>();
        for (var branch = goal; branch is not null; branch = branch.Parent)
        {
            way.Push(branch);
        }

        var (detour, chance) = way.Peek().IsOfModes ? way.Pop().Sample(number) : (Ordinary, 1);
        while (true)
        {
            scout.Passed.Clear();
            Run(detour, goal, chance);
            if (!way.TryPop(out var next))
            {
                return detour;
            }

            if (scout.Passed.Values.Where(branch => branch.Name.Cause == next.Name.Cause)
                .MaxBy(branch => (branch.Name == next.Name, branch.Name.Kind == next.Name.Kind, branch.Worth)) is not { } same)
            {
                return null;
            }

            (detour, chance) = same.Sample(0);
        }
    }

    /// <summary>Makes a run, and returns whether it ended.</summary>
    private bool Run(Detour detour, Branch? branch, double chance)
    {
        job.Budget.ThrowIfSpent();
        var random = scout.Prepare(detour with { Block = blocks++ }, branch, chance);
        var meter = new Meter(job.Budget, (long)(ShareOfOneRun * allowance));
        earned = 0;
        bool hasEnded = worker.Run(ref random, [0], ref meter) == 1;
        (Steps, earned) = (Steps + meter.Steps, hasEnded ? earned : earned + scout.Left);
        return hasEnded;
    }
}

using Zva.Chains;
using Zva.Clocks.Sampling;
using Zva.Clocks.Simulation;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Exact;
using Zva.Projection.Structure;
using static System.FormattableString;

namespace Zva.Clocks;

/// <summary>
/// The estimators <c>zva</c> and <c>crude</c> for a model with clocks. It writes a measure in terms of courses: up to a horizon, over cycles
/// where the process starts afresh, and otherwise over a window after a warm-up.
/// </summary>
internal sealed class ClockEstimator(Job job)
{
    /// <summary>The steps of plain runs that show whether cycles end, and the most that one may take on average.</summary>
    private const long TrialSteps = 200_000, LongestCycle = 2000;

    /// <summary>A warm-up that leaves a drift is made this many times longer, so many times.</summary>
    private const int Lengthening = 4, MostLengthenings = 2;

    /// <summary>In standard errors: passed by chance about once in 2,000.</summary>
    private const double MostDrift = 3.5;

    /// <summary>The allowance for a warm-up that shows no drift, and the harmless share of a trap, as shares of the precision.</summary>
    private const double Allowance = 0.05;

    /// <summary>The most steps of one run after a warm-up, of which a result needs a thousand.</summary>
    private const double LongestRun = 1e7;

    /// <summary>The most rounds of schedules whose beats are compared.</summary>
    private const int MostRounds = 100;

    private readonly Clockwork model = new(job.Chain);
    private readonly Quantity quantity = job.Quantity;

    /// <summary>What the audits of its samplers left open.</summary>
    public List<Warning> Doubts { get; } = [];

    private ModelStructure Structure => field ??= new(model.Chain);

    private bool IsTotal => quantity.Kind is MeasureKind.Mttf or MeasureKind.Accumulated;

    /// <summary>The run to the target, or the time in it.</summary>
    private Course Rare => quantity.Kind switch
    {
        MeasureKind.Downtime or MeasureKind.IntervalUnavailability or MeasureKind.Unavailability or MeasureKind.ProbabilityAt =>
            new(model, quantity.Target,
                quantity.Asked switch { MeasureKind.Frequency => Pay.Exit, MeasureKind.ProbabilityAt => Pay.End, _ => Pay.Rate })
            {
                IsInTarget = true,
                Formula = quantity.Rate,
            },
        _ => new(model, quantity.Target, Pay.Hit) { Taboo = quantity.Taboo },
    };

    /// <summary>What builds up on the way: the time, or the user's amount.</summary>
    private Course Common => new(model, quantity.Target, Pay.Rate) { EndsAtTarget = IsTotal, Formula = IsTotal ? quantity.Rate : null };

    public Estimate Run()
    {
        try
        {
            return Decide() is { } sure ? ExactSolver.Report(job, sure)
                : quantity.IsTimed ? Timed()
                : quantity.Kind is MeasureKind.CycleFailure or MeasureKind.Probability
                    ? Sample(Plan.Probability(Choose(Rare with { Return = quantity.Taboo is null ? Return.Start : Return.None })))
                : HasShortCycles() ? Sample(Cycles()) : Settled();
        }
        catch (EndlessException endless) when (IsTotal)
        {
            return job.Certain(double.PositiveInfinity, $"The system can reach {endless.Message}, after which nothing happens.");
        }
        catch (EndlessException endless)
        {
            throw Errors.CannotServe($"The system can reach {endless.Message}, after which nothing happens.", "Ask for a timed measure.");
        }
    }

    /// <summary>
    /// The answer from the structure, if there is one. Every path of the model is one of its twin. The converse holds unless a clock rules
    /// out some order of events.
    /// </summary>
    public Solution? Decide()
    {
        var found = ChainSolver.Decide(model.Chain, quantity, Limits.Glance(job), usesRanges: true, out var graph);
        bool isByTrap = IsTotal && found?.Bounds.Value > 0 && graph!.ClosedClasses().Count > 0 && graph.Chain.Leaks.Any(leak => leak > 0);
        bool mayDiffer = !model.Clocks.All(clock => clock.Law.HasFullSupport);
        if (isByTrap && mayDiffer)
        {
            throw Errors.CannotServe(
                $"If its clocks allow every order of events, the value is infinite. {found!.Notes[0]}",
                "Ask for a timed measure such as unreliability(T).");
        }

        // Timing may keep the system for ever in states that its twin leaves.
        bool isSure = found is not null
            && !(mayDiffer && quantity.Kind == MeasureKind.Unavailability && !(graph is { IsComplete: true, Earns: false }));
        return isSure ? found : null;
    }

    /// <summary>The sampler of a timed measure.</summary>
    public SplitSampler ToHorizon() => Choose(Rare with { Horizon = quantity.Horizon });

    private Estimate Timed()
    {
        double unit = quantity.Kind == MeasureKind.IntervalUnavailability ? quantity.Horizon : 1;
        return Sample(new([ToHorizon()], means => means[0] / unit) { Ceiling = quantity.Ceiling });
    }

    /// <summary>A life keeps its age at the start of a cycle, and a schedule must be where it was at time 0.</summary>
    private bool HasShortCycles()
    {
        bool mayRenew = !double.IsNaN(model.Period) && (IsTotal || Structure.TimeScales.FirstOneWay < 0) && model.Clocks.All(clock =>
            clock.Kind != ClockKind.Life && (clock.Kind != ClockKind.Every || (clock.First > 0 && clock.First <= clock.Law.Mean)));
        return mayRenew && Pilot.Of(job, new(Common with { Return = Return.Renewal }), 256, TrialSteps).StepsPerRun
            < LongestCycle * model.Chain.StepsPerJump;
    }

    /// <summary>See <see cref="Plans.Regenerative"/>. A cycle's length is split too, since a rare and long one can decide it.</summary>
    private Plan Cycles()
    {
        Doubts.AddRange(new Rhythms(job, Rare).OverCycles());
        var (rare, common) = (Choose(Rare with { Return = Return.Renewal }), Common with { Return = Return.Renewal });
        var length = common.Formula is null ? Beside(rare, common) : Choose(common);
        return IsTotal ? Plan.Ratio(length, rare) : Plan.Ratio(rare, length) with { Ceiling = quantity.Ceiling };
    }

    private Estimate Settled()
    {
        var seen = new LongRun(job, Rare, Structure.Peers.OfVariable);
        double warmUp = Settling.WarmUp(model, Structure, seen);
        double beat = model.Rounds.Take(MostRounds).SelectMany((round, i) => model.Rounds.Take(i).Select(round.Beat)).DefaultIfEmpty().Max();
        if (IsTotal && Pilot.Of(job, new(Rare with { Horizon = 2 * warmUp }), 256, TrialSteps).Tally.Mean > 0.5)
        {
            return Direct();
        }

        if (Settling.Hidden(Rare, Structure, seen) is >= 0 and var hidden)
        {
            Doubts.Add(Warnings.MayLast(model.Chain.Variables[hidden].Name));
        }

        for (int round = 0; ; round++)
        {
            if (!(2 * warmUp * seen.StepsPerTime < LongestRun))
            {
                throw Errors.CannotServe(
                    "The system never starts afresh, and some part of it, such as a life that seldom runs, settles too slowly for runs to follow.",
                    "Ask for a timed measure such as unreliability(T).");
            }

            Doubts.AddRange(round == 0 ? new Rhythms(job, Rare).AfterWarmUp(warmUp) : []);

            var (plan, rare) = Window(warmUp);
            var estimate = Sample(plan);
            if (estimate.Basis == Basis.Exact || estimate.Warnings.Count > 0 || job.Sampled?.Means is not { } means)
            {
                return estimate;
            }

            // The window's schedules are in any phase, but a run that ends soon meets only some.
            if (IsTotal && means[0] / warmUp * beat > job.Precision)
            {
                job.Notes.Remove(plan.Note!);
                return Direct();
            }

            // The earlier window is half as long, and fewer runs have ended before it.
            double late = means[0], survivors = IsTotal ? Math.Pow(1 - Math.Min(0.99, late / means[3]), 0.75) : 1;
            double drift = Math.Abs((2 * rare.Early.Mean * survivors / late) - 1), old = rare.Earned.Old / rare.Earned.All;
            double error = double.Hypot(2 * rare.Early.StandardError / late, estimate.RelativeHalfWidth / 2);
            bool hasLongTail = old > job.Precision;
            if (!(drift > (MostDrift * error) + (job.Precision / 2) || hasLongTail))
            {
                return estimate;
            }

            if (round == MostLengthenings || job.Runs is not null)
            {
                return estimate with { Basis = Basis.Sampled, Warnings = [Warnings.StillDrifting(hasLongTail ? old : drift)] };
            }

            job.Notes.Remove(plan.Note!);
            warmUp *= hasLongTail ? Lengthening * Lengthening : Lengthening;
        }
    }

    /// <summary>A total from whole runs.</summary>
    private Estimate Direct() => Sample(new([Common.Formula is null ? Beside(Choose(Rare), Common) : Choose(Common)], means => means[0]));

    /// <summary>
    /// The mean over a window after a warm-up. A total is what builds up within the warm-up, plus, for the runs that outlast it, what the
    /// window earns over the chance of ending in it.
    /// </summary>
    private (Plan Plan, SplitSampler Rare) Window(double warmUp)
    {
        var rare = Choose(Rare with { WarmUp = warmUp, Horizon = 2 * warmUp });
        SplitSampler Total(Course course) => course.Formula is null ? new(course) : Choose(course);
        var plan = !IsTotal ? new([rare], means => means[0] / warmUp) { Ceiling = quantity.Ceiling } : new Plan(
            [
                rare, Total(Common with { Horizon = warmUp }), Total(Common with { WarmUp = warmUp, Horizon = 2 * warmUp }),
                new SplitSampler(Common with { Pay = Pay.End, Formula = null, Horizon = warmUp }),
            ],
            means => means[1] + (means[3] * means[2] / means[0]));
        string unit = job.Question.UsesTimeUnits ? " hours" : "";
        string note = Invariant($"The system seldom or never starts afresh, so it was sampled after a warm-up of {warmUp:g3}{unit}.");
        return (plan with { Bias = Allowance * job.Precision, Note = note }, rare);
    }

    /// <summary>A course that every run earns in, split a little by the guide of another.</summary>
    private static SplitSampler Beside(SplitSampler rare, Course course) => new(course, rare.Guide, 8 * rare.Unit) { Crowded = rare.Crowded };

    private SplitSampler Choose(Course course)
    {
        if (job.Estimator.Method == Method.Crude)
        {
            return new(course);
        }

        var search = new SplitSearch(job, course, Structure);
        var (sampler, doubt) = search.Choose();
        Doubts.AddRange(doubt is null ? [] : [doubt]);
        return sampler;
    }

    private Estimate Sample(Plan plan) => Sample(plan, Doubts);

    public Estimate Sample(Plan plan, List<Warning> doubts)
    {
        bool isCrude = job.Estimator.Method == Method.Crude;
        bool isBounded = plan.Parts is [SplitSampler { Guide: null, Course.IsProbability: true }];
        job.Basis = isCrude || doubts.Count > 0 ? Basis.Sampled : isBounded ? Basis.Bounded : Basis.Audited;
        job.Warnings.AddRange(doubts.Take(1));
        var estimate = Driver.Sample(job, isCrude ? plan : plan with { MostFruitlessSteps = 20_000_000 });
        var cycle = new Passage(model.Chain, Reward.TimeInTarget, quantity.Target);
        return quantity.Kind == MeasureKind.Unavailability && estimate.Basis != Basis.Exact
            && Structure.TrapOf(Expectation.Of(cycle)) is { } trap
            && !(trap.Share < Allowance * job.Precision * Math.Min(1, estimate.Value / (Earning.Of(model.Chain, quantity)?.Most ?? 1)))
            ? estimate with { Basis = Basis.Sampled, Warnings = [.. estimate.Warnings, Warnings.Trapped(model.Chain.Commands[trap.Command])] }
            : estimate;
    }
}

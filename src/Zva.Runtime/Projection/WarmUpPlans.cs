using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Projection.Sampling;
using Zva.Projection.Solving;
using Zva.Projection.Structure;
using Zva.Statistics;
using static System.FormattableString;

namespace Zva.Projection;

/// <summary>
/// Plans for systems whose cycles or horizon hold too many jumps. They sample a warm-up and a little more, and extend the settled rate.
/// Each is null if the system does not settle in time.
/// </summary>
/// <param name="job">The job.</param>
/// <param name="structure">The structure of its chain.</param>
/// <param name="choose">Finds the sampler of a mission.</param>
internal sealed class WarmUpPlans(Job job, ModelStructure structure, Func<Mission, Candidate> choose)
{
    /// <summary>A mean cycle of more steps than this is worth a look for a warm-up.</summary>
    private const long LongCycle = 300;

    /// <summary>The same for a run to the horizon.</summary>
    private const long LongMission = 6000;

    /// <summary>The mean time to failure takes an early failure to come halfway through the warm-up, which needs them this rare.</summary>
    private const double MostEarlyFailures = 0.05;

    /// <summary>A warm-up saves too little if it takes more than this share of the horizon.</summary>
    private const double LongestShare = 0.25;

    /// <summary>
    /// If the modes add up to more than this many times what the runs show, a drift may hide behind a cause that they share.
    /// </summary>
    private const double MostOverlap = 3;

    /// <summary>Cycles differ much in length, and missions little.</summary>
    private const int CyclesTried = 64;
    private const int MissionsTried = 4;

    /// <summary>Plain runs check a plan if a probability is above this. They get about a tenth of a second.</summary>
    private const double NotRare = 0.02;
    private const int PlainRuns = 1024;
    private const long PlainSteps = 4_000_000;
    private const long LongestPlainRun = 16_000;

    /// <summary>
    /// They refute it if they are off by this share, for the error of its pilots, and by so many of their own standard errors.
    /// </summary>
    private const double PilotError = 0.1;
    private const double MostErrors = 4;

    private readonly Chain chain = structure.Chain;
    private readonly Quantity quantity = job.Quantity;

    /// <summary>Whether cycles hold many jumps, in a chain that is too large to have its loops removed at once.</summary>
    public bool AreCyclesLong()
    {
        var reward = quantity.Kind == MeasureKind.Mttf ? Reward.Time : Reward.Cycle;
        var cycle = Expectation.Of(new Passage(chain, reward, quantity.Target)) with { IsCycle = true };
        bool isLong = AreLong(cycle, null, CyclesTried, LongCycle + (chain.Commands.Length / 4));
        if (isLong && DetailLevels.SmallChain(cycle) is { } small)
        {
            job.Prepare(() => isLong = new Projector(job, cycle, structure).TryBuild(small) is not { IsExact: true });
        }

        return isLong;
    }

    public bool IsMissionLong()
    {
        // A taboo is a second way to end, whose rate would have to settle as well.
        var mission = Mission.Of(chain, quantity, quantity.Horizon);
        return quantity.Taboo is null && AreLong(Expectation.Of(mission), mission, MissionsTried, LongMission);
    }

    /// <summary>The chance of being down at the end of the warm-up.</summary>
    public Plan? Unavailability(double until = double.PositiveInfinity) => Settle(firstFailure: false, until) is var (warmUp, settled)
        ? After(warmUp, new([settled.Sampler], means => means[0]) { Ceiling = quantity.Ceiling })
        : null;

    /// <summary>With b the chance of failing within the warm-up W, and θ the rate after it: W (1 - b / 2) + (1 - b) / θ.</summary>
    public Plan? Mttf()
    {
        if (Settle(firstFailure: true, double.PositiveInfinity) is not var (warmUp, later))
        {
            return null;
        }

        var first = choose(Until(warmUp.Time, Loss.EverDown));
        double early = double.IsFinite(first.Most) || first.Guide.IsPlain ? first.Most : first.Guess;
        double Combine(double[] means) => (warmUp.Time * (1 - (means[0] / 2))) + ((1 - means[0]) / Rate(warmUp, means));
        return early > MostEarlyFailures || IsRefuted(Combine([first.Mean, later.Mean]), Exponential.Probability(1))
            ? null
            : After(warmUp with { Bias = warmUp.Bias + (early * early / 2) }, new([first.Sampler, later.Sampler], Combine));
    }

    /// <summary>What is lost in the warm-up, and then at the settled rate up to the horizon.</summary>
    public Plan? Timed()
    {
        double horizon = quantity.Horizon;
        if (quantity.Kind == MeasureKind.ProbabilityAt)
        {
            return Unavailability(horizon);
        }

        bool firstFailure = quantity.Kind == MeasureKind.Unreliability;
        if (Settle(firstFailure, horizon) is not var (warmUp, later))
        {
            return null;
        }

        var first = choose(Until(warmUp.Time, firstFailure ? Loss.EverDown : Loss.TimeDown));
        double rest = horizon - warmUp.Time, unit = quantity.Kind == MeasureKind.IntervalUnavailability ? horizon : 1;
        double Combine(double[] means) => firstFailure
            ? means[0] + ((1 - means[0]) * Exponential.Probability(Rate(warmUp, means) * rest))
            : (means[0] + (means[1] * rest)) / unit;
        return firstFailure && IsRefuted(horizon, Combine([first.Mean, later.Mean]))
            ? null
            : After(warmUp, new([first.Sampler, later.Sampler], Combine) { Ceiling = quantity.Ceiling });
    }

    private static double Window(WarmUp warmUp) => warmUp.Time / 2;

    /// <summary>The settled rate of first failure, from its chances within the warm-up and in the window after it.</summary>
    private static double Rate(WarmUp warmUp, double[] means) => Exponential.Hazard(means[1] / (1 - means[0])) / Window(warmUp);

    private Mission Until(double horizon, Loss loss) => Mission.Of(chain, quantity, horizon) with { Loss = loss };

    /// <summary>The warm-up, and the sampler of what follows it: a first failure within a window, or being down.</summary>
    private (WarmUp WarmUp, Candidate Later)? Settle(bool firstFailure, double until, double overlap = 1)
    {
        WarmUp? warmUp = null;
        var settling = Expectation.Of(Until(until, firstFailure ? Loss.EverDown : Loss.DownAtEnd));
        job.Prepare(() => warmUp = WarmUp.TryFind(job, settling, structure, overlap));
        if (warmUp is null || warmUp.Time > LongestShare * until)
        {
            return null;
        }

        var later = choose(firstFailure
            ? Until(warmUp.Time + Window(warmUp), Loss.EverDown) with { WarmUp = warmUp.Time }
            : Until(warmUp.Time, Loss.DownAtEnd));
        return overlap == 1 && later.Mean > 0 && later.Guess / later.Mean is > MostOverlap and var seen
            ? Settle(firstFailure, until, seen)
            : (warmUp, later);
    }

    private bool AreLong(Expectation expectation, Mission? mission, int runs, long steps) =>
        Series.Pilot(job, new GuidedSampler(Guide.Plain(expectation, mission), mission), runs, runs * steps).IsCutShort;

    /// <summary>Whether plain runs, which need no warm-up, contradict a plan's chance of failing within a time.</summary>
    private bool IsRefuted(double time, double chance)
    {
        if (!(chance > NotRare && time is > 0 and < double.PositiveInfinity))
        {
            return false;
        }

        // Runs that are cut short would leave out the survivors, so a first few show how many can be afforded.
        var mission = Until(time, Loss.EverDown);
        var sampler = new GuidedSampler(Guide.Plain(Expectation.Of(mission), mission), mission);
        var plain = Series.Pilot(job, sampler, MissionsTried, MissionsTried * LongestPlainRun);
        if (!plain.IsCutShort)
        {
            plain.Extend((long)Math.Min(PlainRuns, PlainSteps / plain.StepsPerRun), exactly: true, 2 * PlainSteps);
        }

        double error = Math.Sqrt((chance * (1 - chance)) + (1.0 / plain.Tally.Count)) / Math.Sqrt(plain.Tally.Count);
        return !plain.IsCutShort && Math.Abs(plain.Tally.Mean - chance) > (PilotError * chance) + (MostErrors * error);
    }

    private Plan After(WarmUp warmUp, Plan plan)
    {
        string time = Invariant($"{warmUp.Time:g4}{(job.Question.UsesTimeUnits ? " hours" : "")}");
        string bias = Invariant($"{100 * warmUp.Bias:g2}%");
        string note = $"Sampled after a warm-up of {time}, by when the system has settled. The interval allows {bias} for that.";
        return plan with { Bias = warmUp.Bias, Note = note };
    }
}

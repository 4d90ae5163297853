using Zva.Chains;
using Zva.Clocks.Sampling;
using Zva.Clocks.Simulation;
using Zva.Clocks.Steering;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Projection;
using Zva.Projection.Structure;

namespace Zva.Clocks;

/// <summary>
/// Finds the sampler of one course. At each of the <see cref="DetailLevels"/> it builds a guide, sets by pilot runs how much to split, and
/// audits the result. Work is counted, not timed, so the choice is the same on every machine.
/// </summary>
internal sealed class SplitSearch(Job job, Course course, ModelStructure structure)
{
    private const int PilotRuns = 2048, MostRounds = 16, MostGuides = 4;
    private const long PilotSteps = 60_000, AuditSteps = 400_000;

    /// <summary>Steps that take about a second, which no finer guide would save.</summary>
    private const double Quick = 1.5e7;

    /// <summary>A run with its branches should take between these multiples of the work of one without, plus some steps.</summary>
    private const double LeastSplitting = 3, MostSplitting = 20, SpareSteps = 300;

    /// <summary>What an audit finds must fall below this share of the precision within so many times the runs.</summary>
    private const double Tolerable = 0.25, MostMoreRuns = 16;

    private readonly List<(Pilot Pilot, Warning? Doubt)> found = [];
    private Pilot? plain;
    private Survey? survey;

    /// <summary>The amount's own modes are those of a total that ends at the target.</summary>
    public Expectation Expectation { get; } = course is { Formula: { } rate, IsInTarget: false }
        ? new(course.Model.Chain, new(course.Target.Number, () => rate.Positive!), null, false, course.Horizon)
        {
            Taboo = course.Target,
            Earning = new FormulaEarning(course.Model.Chain, rate),
        }
        : new(course.Model.Chain, course.Target, null, course.EndsAtTarget, course.Horizon)
        {
            Taboo = course.Taboo,
            Earning = course.Pay == Pay.Exit ? new ExitEarning(course.Model.Chain, course.Target)
                : course.Formula is null ? null : new FormulaEarning(course.Model.Chain, course.Formula),
        };

    private (Pilot? Pilot, Warning? Doubt) Best => found.Count == 0 ? default : found.MinBy(each => (each.Doubt is not null, each.Pilot.Work));

    private long Steps => (long)Math.Max(PilotSteps, 16 * plain!.StepsPerRun);

    /// <summary>The best sampler, and any reason to doubt it. If preparation runs out of time, it is the best so far, or else plain runs.</summary>
    public (SplitSampler Sampler, Warning? Doubt) Choose()
    {
        job.Prepare(() =>
        {
            plain = Pilot.Of(job, new(course), PilotRuns, PilotSteps);
            if (course.IsProbability && plain.Work <= Quick)
            {
                found.Add((plain, null));
                return;
            }

            var scales = structure.TimeScales;
            survey = new(job, course, 1 / scales.Returning.Concat(scales.Leaving).Max());
            DetailLevels.Search(Expectation, structure, Try);
            if (plain.Work < (Best.Pilot?.Work ?? double.PositiveInfinity) && (course.IsProbability || found.Count == 0))
            {
                found.Add((plain, course.IsProbability ? null : Audit(plain)));
            }
        });
        return Best is ({ } best, var doubt) ? (best.Sampler, doubt)
            : (new(course), course.IsProbability ? null : Warnings.Unaudited(job, course.Model.Named(0)));
    }

    private bool Try(Detail detail)
    {
        if (Best is ({ Work: <= Quick }, null) || found.Count >= MostGuides)
        {
            return false;
        }

        var guide = ClockGuide.TryBuild(job, course, survey!, Expectation, structure, detail);
        if (guide is not null && !found.Exists(each => each.Pilot.Sampler.Guide!.IsLike(guide)) && Tune(guide) is { } pilot)
        {
            found.Add((pilot, Audit(pilot)));
        }

        return guide is not null;
    }

    /// <summary>Splits more until the branches take most of the work and some earn, and lets the guide learn the hazards of lives.</summary>
    private Pilot? Tune(ClockGuide guide)
    {
        // A guide that never splits shows what reading it costs.
        double trunk = Pilot.Of(job, new(course, guide, double.MaxValue), 64, Steps / 8).StepsPerRun, effort = 1,
            most = double.PositiveInfinity;
        Pilot? pilot = null;
        for (int round = 0; round < MostRounds; round++)
        {
            double unit = Math.Min(guide.Worth, course.IsProbability ? 1 : double.MaxValue) / effort;
            var sampler =
                new SplitSampler(course, guide, Math.Max(unit, 1e-300)) { Crowded = (long)(50 * ((MostSplitting * trunk) + SpareSteps)) };
            pilot = Pilot.Of(job, sampler, PilotRuns, Steps, worker => worker.Teaches = round < MostRounds - 1);
            double steps = pilot.StepsPerRun, room = (MostSplitting * trunk) + SpareSteps;
            switch (guide.Learn())
            {
                case null:
                    return null;
                case true:
                    (effort, most) = (1, double.PositiveInfinity);
                    break;
                case false when steps > room:
                    (most, effort) = (effort, effort / Math.Max(4, 2 * steps / room));
                    break;
                case false when (steps < LeastSplitting * trunk || (!pilot.IsTelling && 4 * steps < room)) && 2 * effort < most:
                    effort = Math.Min(most / 2, effort * Math.Clamp(1.5 * LeastSplitting * trunk / Math.Max(0, steps - trunk), 4, 256));
                    break;
                default:
                    return pilot.IsTelling ? pilot : Pilot.Of(job, sampler, 16 * PilotRuns, 16 * Steps);
            }
        }

        return pilot;
    }

    /// <summary>Has the interval allow for what detours find, and doubts the sampler if more runs would not make up for that.</summary>
    private Warning? Audit(Pilot pilot)
    {
        var (chain, sampler) = (course.Model.Chain, pilot.Sampler);
        if (!pilot.IsTelling)
        {
            return Warnings.Unaudited(job, course.Model.Named(0));
        }

        var audit = new ClockAudit(chain, structure.Peers, plain!.StepsPerRun);
        var detours = Pilot.Of(job, sampler, 4 * PilotRuns, Math.Max(AuditSteps, 4 * Steps), worker => worker.Audit = audit);
        var missed = audit.Missed(pilot.Tally.Mean, Math.Max(1, detours.Tally.Count));
        var left = missed(job.Runs ?? MostMoreRuns * pilot.Runs(job)).ToList();
        if (left.Sum(each => each.Share) is var share && share <= Tolerable * job.Precision)
        {
            sampler.Missed = runs => missed(runs).Sum(each => each.Share);
            return null;
        }

        int[] suspects = [.. left.OrderByDescending(each => each.Share).Select(each => each.Command)];
        structure.Blame(suspects);
        return Warnings.MissedPaths(chain.Commands[suspects[0]], share);
    }
}

using Zva.Chains;
using Zva.Clocks.Simulation;
using Zva.Exact;
using Zva.Projection.Structure;
using Zva.Statistics;

namespace Zva.Clocks;

/// <summary>How long a model with clocks takes to forget its start.</summary>
internal static class Settling
{
    /// <summary>What may be left of the start, in one clock's long-run distribution.</summary>
    private const double Remnant = 3e-4;

    /// <summary>Lives that are all but fixed stay in step for ever. They get this many rounds: see <see cref="Rhythms"/>.</summary>
    private const double MostRounds = 100;

    private const int MostValues = 1024;

    /// <summary>A warm-up whose half is a whole number of the schedules' common period, if they have one.</summary>
    public static double WarmUp(Clockwork model, ModelStructure structure, LongRun seen)
    {
        var (chain, scales) = (model.Chain, structure.TimeScales);
        double lost = Enumerable.Range(0, chain.Variables.Length).Where(scales.IsOneWay)
            .Select(variable => scales.Leaving[variable] is > 0 and var rate
                ? (chain.Variables[variable].High - chain.Variables[variable].Low) / rate : 0)
            .DefaultIfEmpty().Max();
        double slowest = Math.Max(lost, scales.Returning.Concat(scales.Lingering).Any(rate => rate > 0) ? scales.SlowestRepair : 0);
        var counters = Enumerable.Range(0, chain.Variables.Length)
            .DistinctBy(variable => (structure.Peers.OfVariable[variable], chain.Variables[variable].High));
        slowest = counters.Select(scales.Roundabout).Concat(model.Rounds.Skip(1).Select(round => round.Period)).Append(seen.Memory)
            .Append(slowest).Max();

        // A clock that waits, as the life of a standby does, takes longer than its law says.
        double time =
            model.Clocks.Index().GroupBy(each => (each.Item.Identity.Line, each.Item.Identity.Column, each.Item.Law), each => each.Index)
            .Select(alike => (Clock: model.Clocks[alike.First()], Stretch: seen.Stretch(alike)))
            .Select(each => Of(each.Clock) * (each.Stretch > 1 && (each.Clock.Kind == ClockKind.Life || double.IsFinite(each.Stretch))
                ? each.Stretch : 1))
            .Append(-Math.Log(Remnant) * slowest).Max();
        return model.Period > 0 ? 2 * model.Period * Math.Ceiling(time / model.Period / 2) : time;
    }

    /// <summary>
    /// A variable that may take a value which the long run did not show, and which nothing is known to end, or -1. However seldom that
    /// happens, it may be where the system spends the long run.
    /// </summary>
    public static int Hidden(Course course, ModelStructure structure, LongRun seen)
    {
        var (chain, scales, peers) = (course.Model.Chain, structure.TimeScales, structure.Peers.OfVariable);
        var ranges = ValueRanges.Of(chain).Reachable;
        bool Lasts(int variable, int value)
        {
            int[] state = [.. chain.Initial];
            state[variable] = value;
            chain.Derive(state);
            return !seen.Shows(peers[variable], value) && course.Arrive(state) == Arrival.Continue && !scales.CanLeave(variable, state);
        }

        return Enumerable.Range(0, peers.Length).DistinctBy(variable => (peers[variable], ranges[variable])).FirstOrDefault(
            variable => !scales.IsFixed(variable) && !(scales.IsOneWay(variable) && scales.IsIndependent(variable))
                && Enumerable.Range(ranges[variable].Low, (int)Math.Min(MostValues, ranges[variable].Count))
                    .Any(value => value != chain.Initial[variable] && Lasts(variable, value)),
            -1);
    }

    /// <summary>Whether times of a law are so nearly fixed that a warm-up does not put them out of step.</summary>
    public static bool StaysInStep(Distribution law) => Rounds(law) >= MostRounds;

    /// <summary>The lives after which units that started together are out of step.</summary>
    private static double Rounds(Distribution law)
    {
        double spread = (law.Inverse(1.84) - law.Inverse(0.173)) / 2 / law.Mean;
        return Math.Clamp(-Math.Log(Remnant) / (2 * Math.PI * Math.PI * spread * spread), 2, MostRounds);
    }

    /// <summary>The longer of the time in which a tail dies out, and that in which lives that started together fall out of step.</summary>
    private static double Of(Clock clock)
    {
        var law = clock.Law;
        return clock.Kind == ClockKind.Every
            ? 2 * (clock.First + law.Mean)
            : Math.Max((clock.Kind == ClockKind.Repair ? 2 : Rounds(law)) * law.Mean, Tail(law));
    }

    /// <summary>The age beyond which a clock spends only the remnant of its time.</summary>
    private static double Tail(Distribution law)
    {
        double hazard = 200;
        for (double beyond = 0; hazard > 1 && beyond < Remnant * law.Mean; hazard--)
        {
            beyond += Math.Exp(0.5 - hazard) * (law.Inverse(hazard) - law.Inverse(hazard - 1));
        }

        return law.Inverse(hazard + 1);
    }
}

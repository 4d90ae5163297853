using Zva.Clocks.Simulation;

namespace Zva.Clocks.Sampling;

// The audit's detours: copies of a branch that are forced through a jump which nothing offers, or in which a clock runs far into its tail.
internal sealed partial class SplitWorker
{
    private bool isOnDetour;

    public ClockAudit? Audit { get; set; }

    private void Force(Branch branch, double until, double level)
    {
        double often = branch.Depth == 0 ? Audit!.OnTrunk : ClockAudit.OnBranch;
        if (isOnDetour || random.NextUniform() >= often)
        {
            return;
        }

        var (command, choice) = Audit!.Pick(ref random);
        var (before, mark, clock) = ((earned, early, old), process.Mark(), model.ClockOf[command]);
        var line = clock >= 0 && !model.Clocks[clock].Law.IsFixed ? process.Lines[clock] : null;
        double chance = 0;
        (isOnDetour, earned) = (true, 0);
        if (random.NextUniform() < 0.5)
        {
            // Only a clock that has just started, so that each is met once.
            if (line?.Pace.Count is > 0 and int count && line.Age(count - 1, process.Time) == 0)
            {
                double hazard = double.Lerp(ClockAudit.LeastTail, ClockAudit.MostTail, random.NextUniform());
                line.Prolong(count - 1, process.Time, hazard, ref random);
                process.Reschedule(clock);
                chance = Math.Exp(-hazard) * (ClockAudit.MostTail - ClockAudit.LeastTail);
                Follow(Born(branch.Threshold, branch.Weight, branch.Depth + 1));
            }
        }
        else if ((clock < 0 || line is not null) && importance?.OfferOf(command) is null or 0
            && Weigh(command, until, random.NextUniform()) is ( > 0 and < ClockAudit.Rare and var hazard, var next, var time))
        {
            var detour = Born(branch.Threshold, branch.Weight, branch.Depth + 1);
            double amount = 0;
            (chance, process.Time) = (hazard, time);
            if (Take(ref detour, next, level, ref amount) && !(course.Return == Return.Renewal && model.Period == 0 && process.IsRenewed))
            {
                Follow(detour);
            }
        }

        Audit.Add(command, 2 * chance / often / choice, earned);
        process.Undo(mark);
        (isOnDetour, (earned, early, old)) = (false, before);
    }
}

using Zva.Chains;
using Zva.CompilerServices;
using static System.FormattableString;

namespace Zva.Engine;

/// <summary>The run-time warnings. Each gives the number behind it, what it means for the result, and what to try.</summary>
internal static class Warnings
{
    public static Warning Stopped(Job job, double runs, double halfWidth)
    {
        string reached = runs == 0 ? "before any run was finished, so there is no value"
            : double.IsNaN(halfWidth) ? Invariant($"after {runs:n0} runs")
            : Invariant($"after {runs:n0} runs, at ±{100 * halfWidth:g3}%");
        string shortfall = job.Runs is { } asked ? Invariant($"The result has fewer than the {asked:n0} runs asked for")
            : halfWidth <= job.Precision ? "The interval is as narrow as asked, but has too few runs behind it to be relied on"
            : "The result is less precise than asked";
        string meaning = runs == 0 ? "" : $" {shortfall}, and leaves out the runs that were cut short.";
        string remedy = Remedy(job, "Allow more time");
        return job.Budget.IsCancelled
            ? new("ZVA902", $"Cancelled {reached}.{meaning} Let it run to the end.")
            : new("ZVA901", Invariant($"The time budget of {job.Budget.Seconds:g4} s ran out {reached}.{meaning} {remedy}"));
    }

    public static Warning LooseBounds(double halfWidth) => new(
        "ZVA901",
        Invariant($"Solving gave bounds of ±{100 * halfWidth:g3}%, and sampling did no better in the time allowed. ")
            + "They hold, but are wider than asked. Allow more time.");

    public static Warning NoHit(Job job, double runs) => new(
        "ZVA903",
        Invariant($"None of {runs:n0} runs reached the event. It is either impossible or too rare for this estimator, so the result is at best a bound. ")
            + Remedy(job, "Check that the model can reach it"));

    public static Warning FewEffectiveRuns(Job job, double effective, double runs) => new(
        "ZVA904",
        Invariant($"The {runs:n0} runs are worth only {effective:f1} equal ones. That is too few for the interval to hold. {Remedy(job, "Make more runs")}"));

    public static Warning HeavyTail(Job job, double shape) => new(
        "ZVA905",
        Invariant($"The weights have a heavy tail (Pareto k = {shape:f2}, above 0.7). Their variance is probably infinite, so the interval is too narrow ")
            + $"and the failure probability likely too low. {Remedy(job, "Make many more runs, and compare several seeds")}");

    public static Warning OneRunDominates(Job job, double shareOfSum, double shareOfVariance) => new(
        "ZVA906",
        Invariant($"One run makes up {100 * shareOfSum:0.##}% of the sum and {100 * shareOfVariance:f0}% of the variance. Paths like it are sampled too rarely ")
            + $"for the interval to hold. {Remedy(job, "Make many more runs")}");

    public static Warning Drift(Job job, double errors, double ratio) => new(
        "ZVA907",
        Invariant($"The later runs average {ratio:g3} times the earlier ones, {errors:f1} standard errors apart. The estimate has not settled. ")
            + Remedy(job, "Make many more runs"));

    public static Warning Disagreement(Job job, double other, string source) => new(
        "ZVA908",
        Invariant($"{source} gives {other:g4}, which the interval does not allow. The sampler probably misses a route to failure, so do not rely on this result. ")
            + Remedy(job, "Compare several seeds and longer runs"));

    public static Warning OutOfRange(bool isTooLarge) => new(
        "ZVA909",
        isTooLarge
            ? "The value is finite but above 1e300, beyond what can be computed. Take that as a lower bound, or study a smaller model."
            : "The value is above 0 but below 1e-300, beyond what can be computed. Take that as an upper bound, or study a smaller model.");

    public static Warning Unsettled(double bias) => new(
        "ZVA910",
        Invariant($"The system rarely returns to its starting state, so it was sampled after a warm-up, which may leave a bias of {100 * bias:g2}%. ")
            + "The interval includes that, and is wider than asked. Ask for a timed measure such as unreliability(T), which needs no warm-up.");

    public static Warning StillDrifting(double drift) =>
        AfterWarmUp(Invariant($"{100 * drift:g2}% of the value still depends on how long that was"));

    public static Warning MayLast(string variable) =>
        AfterWarmUp($"{variable} may later take a value that lasts, which no warm-up would show");

    public static Warning KeepsStep(string variable) => new(
        "ZVA910",
        $"{variable} goes round by fixed times of its own. Runs do not show whether it stays in step with the other fixed times, so the "
        + "long run may lie far outside the interval. Write its round with 'every', or ask for a timed measure such as downtime(T).");

    public static Warning SearchOutgrown(long states) => new(
        "ZVA911",
        Invariant($"The search for paths to failure outgrew its budget of {states:n0} states. The guess is poor beyond them, so routes may be missed. ")
            + "Use the estimator 'zva' without options.");

    public static Warning Unchecked(string reason) => new(
        "ZVA912",
        $"The result could not be checked against an independent one: {reason}. This method can miss a route to failure and still look calm. "
            + "Compare it with the estimator 'zva' without options.");

    public static Warning CutsLeftOut(double share) => new(
        "ZVA913",
        Invariant($"The network has more cuts than can be listed, and those left out may add {100 * share:g2}% or more. The interval includes that, and is ")
            + "wider than asked. Ask for less precision, or use 'crude' if failure is not rare.");

    public static Warning MayNeverEnd(int modes) => new(
        "ZVA914",
        Invariant($"The projections of all {modes} failure modes reach states that lead neither to failure nor back to the start. ")
            + "The true value may then be infinite, and this one leaves those states out. Ask for a timed measure such as unreliability(T).");

    public static Warning MissedPaths(Command command, double share) => new(
        "ZVA915",
        Invariant($"Runs seldom take the paths through {Name(command)}, which the audit found to add some {100 * share:g2}% to what they show. ")
            + "The interval allows for that, but the truth may lie far beyond it. Estimate a smaller model that keeps this part.");

    public static Warning Trapped(Command command) => new(
        "ZVA915",
        $"Far from the start, {Name(command)} cannot keep up with the failures, and the system then stays degraded for longer than runs can "
            + "follow. That may decide the long run. Ask for a timed measure such as interval_unavailability(T).");

    public static Warning LongStays(Command command) => new(
        "ZVA915",
        $"Rare paths, such as those through {Name(command)}, lead to states that last longer than runs can follow. They may decide the "
            + "value, and this one leaves them out. Ask for a timed measure such as unreliability(T).");

    public static Warning CostlyStates(Formula rate) => new(
        "ZVA915",
        Invariant($"'{rate.Text}' on line {rate.Place.Line} can be far larger than in any state that runs reach. Such states may decide the ")
            + "value, and this one leaves them out. Measure each term by itself, and add the results.");

    public static Warning Unaudited(Job job, Command command) => new(
        "ZVA915",
        $"The sampler could not be audited, so nothing shows that its runs take rare paths, such as those through {Name(command)}, often enough. "
            + Remedy(job, "Allow more time"));

    private static string Name(Command command) =>
        command.Place.Line > 0 ? Invariant($"'{command.Name}' on line {command.Place.Line}") : $"'{command.Name}'";

    private static string Remedy(Job job, string first) => job.Estimator switch
    {
        { Method: Method.Zva, Guess: Guess.Projected } => $"{first}, or use 'exact' on a smaller version of the model.",
        { Method: Method.Zva, Guess: Guess.Expression, Expression: null } => $"{first}, or improve the chain's guess.",
        _ => $"{first}, or use the estimator 'zva' without options.",
    };

    private static Warning AfterWarmUp(string doubt) => new(
        "ZVA910",
        $"The system was sampled after a warm-up, but {doubt}. "
        + "The long run may lie far outside the interval. Ask for a timed measure such as unreliability(T), which needs no warm-up.");
}

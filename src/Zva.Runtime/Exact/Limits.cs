using Zva.Budgets;
using Zva.Engine;

namespace Zva.Exact;

/// <summary>
/// How far the exact solver goes. Work is counted in steps of about a nanosecond, so that no choice depends on the clock.
/// </summary>
/// <param name="States">The most states to enumerate.</param>
/// <param name="Work">The most work for a solution that is sure to end within it.</param>
/// <param name="TrialWork">The most work for a stage that may come to nothing, such as enumeration.</param>
/// <param name="Budget">The user's time and right to cancel.</param>
/// <param name="Threads">The most threads to use.</param>
internal sealed record Limits(long States, long Work, long TrialWork, Budget Budget, int Threads)
{
    /// <summary>The relative truncation error at which iterations stop.</summary>
    public const double Tolerance = 1e-10;

    private const long DefaultStates = 4_000_000;
    private const long MostStates = 250_000_000;

    /// <summary>The relative half-width at which bounds that cost work in proportion to their digits will do.</summary>
    public double Goal { get; init; } = 1e-8;

    /// <summary>The most jumps to store, at 24 bytes each while they are solved.</summary>
    public long Jumps => 10 * Math.Clamp(States, DefaultStates, 200_000_000);

    /// <summary>The most words of packed states to store.</summary>
    public long Words => 8 * Math.Clamp(States, DefaultStates, 100_000_000);

    /// <summary>For <c>exact</c>: the user's cap, and work in proportion to the time that the user allows.</summary>
    public static Limits Full(Job job)
    {
        long work = (long)(1e9 * Math.Clamp(job.Budget.Seconds, 60, 1e7));
        return new(Math.Min(job.Estimator.States ?? DefaultStates, MostStates), work, work / 3, job.Budget, job.Threads);
    }

    /// <summary>For a first try, and with a factor for the later ones of <c>auto</c>.</summary>
    public static Limits Cheap(Job job, int factor = 1) => new Limits(
        Math.Min(job.Estimator.States ?? DefaultStates, 400_000L * factor), 350_000_000, 40_000_000, job.Budget, job.Threads)
    {
        Goal = job.Precision / 100,
    }.Times(factor);

    /// <summary>For the look at the structure that precedes sampling.</summary>
    public static Limits Glance(Job job) => new(10_000, 20_000_000, 3_000_000, job.Budget, 1);

    /// <summary>Whether an error is a refusal past the limits, and no fault of the model.</summary>
    public static bool IsRefusal(ModelException error) => error.Code == Errors.TooLarge("").Code;

    /// <summary>A result, or null in place of a refusal.</summary>
    public static T? UnlessRefused<T>(Func<T?> find)
        where T : class
    {
        try
        {
            return find();
        }
        catch (ModelException error) when (IsRefusal(error))
        {
            return null;
        }
    }

    /// <summary>The result of one way, or else of another. If neither has one, a refusal of the first stands.</summary>
    public static T? FirstOf<T>(Func<T?> first, Func<T?> second)
        where T : class
    {
        T? found;
        try
        {
            found = first();
        }
        catch (ModelException error) when (IsRefusal(error))
        {
            if (UnlessRefused(second) is { } other)
            {
                return other;
            }

            throw;
        }

        return found ?? UnlessRefused(second);
    }

    /// <summary>The same limits, with this many times the work.</summary>
    public Limits Times(double factor) => this with { Work = (long)(Work * factor), TrialWork = (long)(TrialWork * factor) };

    /// <summary>The limits for one of several parts. Even one of very many may do about a millisecond of work.</summary>
    public Limits SharedBy(int parts) => Times(Math.Min(1, Math.Max(1.0 / parts, 1e6 / TrialWork)));

    /// <summary>The refusal of a computation that would take more work than these limits.</summary>
    public static ModelException TooSlow(FormattableString subject) =>
        Errors.TooLarge($"{FormattableString.Invariant(subject)} takes too long to solve exactly. More 'time' raises that limit.");
}

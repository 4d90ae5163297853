using System.Diagnostics;

namespace Zva.Budgets;

/// <summary>The time allowed for an estimate, and the user's right to cancel it.</summary>
internal sealed class Budget(double seconds, CancellationToken cancellation)
{
    /// <summary>All preparation ends within this share of the time.</summary>
    private const double ShareOfAllStages = 0.85;

    /// <summary>One stage of it may take this share of what is left of that, so that later stages get some too.</summary>
    private const double ShareOfOneStage = 0.7;

    private readonly long start = Stopwatch.GetTimestamp();
    private double endOfStage = double.PositiveInfinity;
    private Alarm? alarm;

    public double Seconds => seconds;

    public double Elapsed => Stopwatch.GetElapsedTime(start).TotalSeconds;

    public bool IsCancelled => cancellation.IsCancellationRequested;

    /// <summary>Reads the clock, so loops ask every few thousand steps.</summary>
    public bool IsSpent
    {
        get
        {
            if (alarm is var (time, thread, action) && thread == Environment.CurrentManagedThreadId && Elapsed >= time)
            {
                (alarm, double stage, endOfStage) = (null, endOfStage, double.PositiveInfinity);
                action();
                endOfStage = stage;
            }

            return IsCancelled || Elapsed >= Math.Min(seconds, endOfStage);
        }
    }

    /// <summary>Has this thread do something else, once, if it is still at work after some more time. Null takes that back.</summary>
    public void Interrupt(double after, Action? action) =>
        alarm = action is null ? null : new(Elapsed + after, Environment.CurrentManagedThreadId, action);

    /// <summary>A budget of its own, with the time that is left.</summary>
    public Budget Rest() => new(seconds - Elapsed, cancellation);

    /// <summary>Leaves at most this much more time.</summary>
    public void EndWithin(double more) => seconds = Math.Min(seconds, Elapsed + more);

    /// <summary>Runs a stage of preparation within its share of the time, and returns whether it finished.</summary>
    public bool TryPrepare(Action stage)
    {
        endOfStage = double.Lerp(Elapsed, ShareOfAllStages * seconds, ShareOfOneStage);
        try
        {
            stage();
            return true;
        }
        catch (OperationCanceledException) when (!IsCancelled)
        {
            return false;
        }
        finally
        {
            endOfStage = double.PositiveInfinity;
        }
    }

    /// <summary>Ends a stage of preparation. Outside one, the estimate ends without a value, and with a warning.</summary>
    public void ThrowIfSpent()
    {
        if (IsSpent)
        {
            throw new OperationCanceledException();
        }
    }

    private sealed record Alarm(double Time, int Thread, Action Action);
}

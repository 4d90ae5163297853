using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Exact;

/// <summary>Finds the measures that are 0, 1 or infinite whatever the sizes of the rates.</summary>
internal static class Structure
{
    public static readonly Solution Impossible = new(0, "No possible combination of failures brings the system down.");

    private static readonly Solution Nothing = new(0, "The expression is 0 in every state that can be reached.");

    /// <summary>From the horizon, and from whether the target holds at the start.</summary>
    public static Solution? AtStart(Quantity quantity, bool holds) => (quantity.Kind, holds) switch
    {
        (MeasureKind.Unreliability, true) when quantity.Asked == MeasureKind.ProbabilityWithin => new(1, "The target holds at the start."),
        (MeasureKind.ProbabilityAt, true) when quantity.Horizon == 0 => new(1, "The time is 0, and the condition holds at the start."),
        (MeasureKind.CycleFailure or MeasureKind.Unreliability, true) => new(1, "The system is down at the start."),
        (MeasureKind.Mttf, true) => new(0, "The system is down at the start."),
        (MeasureKind.Accumulated, true) => new(0, "The condition after 'until' holds at the start."),
        (MeasureKind.IntervalUnavailability, true) when quantity.Horizon == 0 =>
            new(1, "The horizon is 0, and the system is down at the start."),
        _ => quantity is { IsTimed: true, Horizon: 0 } ? new(0, "The horizon is 0.") : null,
    };

    /// <summary>From the states that were enumerated. A closed class among them is closed even if they are not all.</summary>
    public static Solution? FromGraph(StateGraph graph, Quantity quantity)
    {
        var kind = quantity.Kind;
        if (graph.IsComplete && !graph.Earns)
        {
            return Unreachable(quantity) ?? Nothing;
        }

        if (kind is MeasureKind.Mttf or MeasureKind.Accumulated)
        {
            return FromTraps(graph, quantity);
        }

        if (kind == MeasureKind.Unavailability && graph.IsComplete)
        {
            var ranges = graph.ClosedClasses().ConvertAll(graph.EarningsIn);
            return ranges.TrueForAll(range => range.Most == 0) ? InTheEnd(quantity, isDown: false)
                : !quantity.IsWeighted && ranges.TrueForAll(range => range.Least == 1) ? InTheEnd(quantity, isDown: true)
                : null;
        }

        return null;
    }

    /// <summary>From the values that each variable can take, for models too large to enumerate.</summary>
    public static Solution? FromRanges(Chain chain, Quantity quantity, Limits limits)
    {
        if (quantity.Kind == MeasureKind.Accumulated)
        {
            return null;
        }

        var (reachable, lasting) = ValueRanges.Of(chain);
        if (StaticSolver.TryDecide(chain, quantity.Target, reachable, limits) == false)
        {
            return Unreachable(quantity);
        }

        return quantity.Kind == MeasureKind.Unavailability && StaticSolver.TryDecide(chain, quantity.Target, lasting, limits) is { } isDown
            ? InTheEnd(quantity, isDown)
            : null;
    }

    public static Solution? Unreachable(Quantity quantity) => quantity.Asked switch
    {
        MeasureKind.AccumulatedWithin or MeasureKind.Average => Nothing,
        MeasureKind.Frequency => new(0, "The system never goes down and comes back up."),
        MeasureKind.Accumulated => null,
        MeasureKind.Mttf => new(double.PositiveInfinity, "No state in which the system is down can be reached."),
        _ when quantity.Taboo is not null => new(0, "The target cannot be reached before the other condition holds."),
        MeasureKind.ProbabilityAt or MeasureKind.ProbabilityWithin => new(0, "No state in which the condition holds can be reached."),
        MeasureKind.StaticUnreliability => Impossible,
        _ => new(0, "No state in which the system is down can be reached."),
    };

    /// <summary>The long run of a target that comes to hold for ever, or never again. A mean that is not 0 takes more to know.</summary>
    public static Solution? InTheEnd(Quantity quantity, bool isDown) => quantity.Asked switch
    {
        MeasureKind.Average => isDown ? null : new(0, "In the end the expression is 0 for ever."),
        MeasureKind.Frequency => new(0, "In the end the system stays up, or stays down, for ever."),
        _ => isDown ? new(1, "In the end the system is down for ever.") : new(0, "In the end the system is up for ever."),
    };

    private static Solution? FromTraps(StateGraph graph, Quantity quantity)
    {
        var kind = quantity.Kind;
        foreach (int number in graph.ClosedClasses())
        {
            if (graph.EarningsIn(number).Most > 0)
            {
                if (kind == MeasureKind.Mttf && graph.IsComplete && Array.TrueForAll(graph.Chain.Leaks, leak => leak == 0))
                {
                    return Unreachable(quantity);
                }

                string trap = graph.Describe(graph.Classes.Members(number)[^1]);
                return new(double.PositiveInfinity, kind == MeasureKind.Mttf
                    ? $"Failure is not certain: the system can reach {trap}, after which it is never down."
                    : $"The system can reach {trap}, after which the condition after 'until' never holds and the total grows without end.");
            }
        }

        return null;
    }
}

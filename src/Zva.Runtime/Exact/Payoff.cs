using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Exact;

/// <summary>Where a dynamic measure ends, and what it earns until then.</summary>
/// <param name="Arrive">What a jump into a state means.</param>
/// <param name="Rate">What a state earns in a unit of time.</param>
/// <param name="Weight">What a <see cref="Arrival.Hit"/> earns, if not 1.</param>
internal sealed record Payoff(Func<int[], Arrival> Arrive, Func<int[], double> Rate, Func<int[], double>? Weight = null)
{
    /// <summary>The payoff of a measure. With a weight, see <see cref="ExactSolver.Shares"/>.</summary>
    public static Payoff Of(Chain chain, Quantity quantity, Func<int[], double>? weight = null)
    {
        var target = quantity.Target;
        Func<int[], Arrival> EndAs(Arrival arrival) => state => chain.Holds(target, state) ? arrival : Arrival.Continue;
        var earning = Earning.Of(chain, quantity);
        double Worth(int[] state) => (weight?.Invoke(state) ?? 1) * (earning?.In(state) ?? 1);
        return quantity.Kind switch
        {
            _ when quantity.Kind == MeasureKind.CycleFailure || quantity.Taboo is not null =>
                new(new Passage(chain, Reward.Hit, target, quantity.Taboo).Arrive, _ => 0, weight),
            MeasureKind.Mttf when weight is null => new(EndAs(Arrival.Stop), _ => 1),
            MeasureKind.Accumulated when weight is null => new(EndAs(Arrival.Stop), state => chain.Value(quantity.Rate!, state)),
            MeasureKind.Unreliability or MeasureKind.Mttf or MeasureKind.Accumulated => new(EndAs(Arrival.Hit), _ => 0, weight),
            _ => new(_ => Arrival.Continue, state => chain.Holds(target, state) ? Worth(state) : 0),
        };
    }
}

using Zva.Algebra;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Instances;
using Zva.Statistics;

namespace Zva.Exact.Reductions;

/// <summary>The weighted measures that are a sum over independent parts.</summary>
internal sealed class Sums(Quantity quantity, Lumping lumping, Limits limits)
{
    /// <summary>The mean or the total of a rate, from those of each part's own terms.</summary>
    public Solution OfTerms(List<(Part Part, Func<FlatModel> Model)> parts, double constantRate)
    {
        var total = constantRate >= 0 ? Bounds.Exactly(constantRate) * Bounds.Exactly(quantity.Unweighted.Ceiling) : throw Negative();
        foreach (var (part, make) in parts)
        {
            var model = make();
            var rate = model.Asked[Pieces.Rate];
            try
            {
                model = model with { Asked = [Trees.Not(Trees.Make(Operation.Equal, rate, Trees.Zero)), Trees.Zero, rate] };
                total = Plus(total, Bounds.Exactly(part.Count) * Solve(model, quantity, parts.Count));
            }
            catch (ModelException error) when (error.Code == Errors.BadValueCode)
            {
                throw Negative();
            }
        }

        return total.High == 0 ? new(0, "The expression is 0 wherever it counts.") : new(total);
    }

    /// <summary>The frequency of failure of parts in series: that of each, times the chance that all the others are up.</summary>
    public Solution OfSeries(List<(Part Part, Func<FlatModel> Model)> parts)
    {
        Bounds hazard = default, rate = default;
        foreach (var (part, make) in parts)
        {
            var (model, count) = (make(), Bounds.Exactly(part.Count));
            var down = Solve(model, quantity.Unweighted, 2 * parts.Count);
            var up = down.High < 1
                ? Bounds.Exactly(1) - down
                : throw Errors.TooLarge("A part may be down for ever, so the parts cannot be solved apart.");
            hazard += count * new Bounds(Exponential.Hazard(down.Value), Exponential.Hazard(down.Low), Exponential.Hazard(down.High));
            rate = Plus(rate, count * Solve(model, quantity, 2 * parts.Count) / up);
        }

        hazard = hazard.Widen(8 * Rounding.Unit, 0);
        var allUp = new Bounds(Math.Exp(-hazard.Value), Math.Exp(-hazard.High), Math.Exp(-hazard.Low)).Widen(0, 0);
        return rate.High == 0 ? Structure.InTheEnd(quantity, isDown: false)! : new(rate * allUp);
    }

    /// <summary>A sum that stays exactly 0 if both its terms are.</summary>
    public static Bounds Plus(Bounds one, Bounds other) => one.High == 0 ? other : other.High == 0 ? one : one + other;

    private static ModelException Negative() => Errors.TooLarge("The expression has a term that is negative.");

    private Bounds Solve(FlatModel model, Quantity asked, int sharers)
    {
        var (chain, own) = lumping.Ask(model, asked);
        return ChainSolver.Solve(chain, own, limits.SharedBy(sharers)).Bounds;
    }
}

using Zva.CompilerServices;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>Proves that no rise of a variable ends a model's first condition.</summary>
/// <param name="model">The model.</param>
/// <param name="first">The least value of each variable.</param>
internal sealed class Monotony(FlatModel model, int[] first)
{
    private readonly Dictionary<Expression, Trend> shared = [];
    private readonly int[] last = Array.ConvertAll(model.Variables, variable => variable.High);

    /// <summary>What an expression may do when a variable rises.</summary>
    [Flags]
    private enum Trend
    {
        None = 0,
        Rise = 1,
        Fall = 2,
        Either = Rise | Fall,
    }

    private bool Rises => !Of(model.Asked[0]).HasFlag(Trend.Fall);

    /// <summary>Whether that is so in every state.</summary>
    public static bool IsCoherent(FlatModel model) => new Monotony(model, Array.ConvertAll(model.Variables, variable => variable.Low)).Rises;

    /// <summary>Whether a system that is down stays down, since no variable ever falls either.</summary>
    public static bool IsFinal(FlatModel model) =>
        new Monotony(model, model.Start) is var monotony && Array.TrueForAll(model.Rules, monotony.Raises) && monotony.Rises;

    private static Trend Flipped(Trend trend, bool flips = true) =>
        flips && trend is Trend.Rise or Trend.Fall ? trend ^ Trend.Either : trend;

    private bool Raises(Rule rule) => rule.Step > 0 || rule.Writes.Zip(rule.Values).All(write => write.Second.Is(last[write.First]));

    private Trend Of(Expression part) => !part.ReadsState ? Trend.None : (part.Operation, part.Operands) switch
    {
        (Operation.Variable, _) => Trend.Rise,
        (Operation.Working, _) => Trend.Fall,
        (Operation.Shared, [var body]) => shared.TryGetValue(part, out var known) ? known : shared[part] = Of(body),
        (Operation.Sum or Operation.And or Operation.Or or Operation.Min or Operation.Max or Operation.Copies, var all) => Of(all),
        (Operation.Not or Operation.Negative or Operation.Connected, var all) => Flipped(Of(all)),
        (Operation.Less or Operation.AtMost, [var left, var right]) => Flipped(Of(left)) | Of(right),
        (Operation.Equal, [var left, { ReadsState: false } right]) => OfEquality(left, right.Value),
        (Operation.If, [var condition, { ReadsState: false } then, { ReadsState: false } otherwise]) =>
            Flipped(Of(condition), then.Value < otherwise.Value),
        (Operation.Product, var all) when all.Count(factor => !(factor.Operation == Operation.Number && factor.Value > 0)) == 1 => Of(all),
        _ => Trend.Either,
    };

    private Trend Of(Expression[] parts) => parts.Aggregate(Trend.None, (trend, part) => trend | Of(part));

    /// <summary>A monotone number is most and least at the two ends, and only an equality with one of those is monotone.</summary>
    private Trend OfEquality(Expression number, double value) => Of(number) == Trend.Either ? Trend.Either
        : TreeEvaluator.Value(number, last) == value ? Trend.Rise
        : TreeEvaluator.Value(number, first) == value ? Trend.Fall
        : Trend.Either;
}

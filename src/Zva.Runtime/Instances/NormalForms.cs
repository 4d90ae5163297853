using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>Rewrites trees with fewer kinds of operation and with their numbers gathered, so that alike commands look alike.</summary>
internal sealed class NormalForms
{
    private readonly Dictionary<Expression, Expression> known = [];
    private readonly Reads reads = new(hasDerived: false);

    public Expression Of(Expression part) => part.Operation switch
    {
        Operation.Number or Operation.Variable or Operation.Working => part,
        Operation.Shared => known.TryGetValue(part, out var form) ? form : known[part] = Of("let", part),
        Operation.Connected or Operation.Initial =>
            known.TryGetValue(part, out var form) ? form : known[part] = Expression.Opaque(reads.Of(part), known.Count),
        Operation.Loop => Expression.Opaque(reads.Of(part), [.. Spelling(part)]),
        Operation.Sum => Of("+", part),
        Operation.Negative => Of("-", part),
        Operation.Product => Of("*", part),
        Operation.Reciprocal => Of("/", part),
        Operation.And => Of("and", part),
        Operation.Or => Of("or", part),
        Operation.AtMost => Of("<=", part),
        _ => new(part.Operation, Array.ConvertAll(part.Operands, Of)),
    };

    private static IEnumerable<double> Spelling(Expression loop) => Trees.Parts([loop], part => part.Operation != Operation.Shared)
        .SelectMany(part => new[] { (double)part.Operation, part.Slot, part.Value });

    private Expression Of(string operation, Expression part) => Expression.Of(operation, Array.ConvertAll(part.Operands, Of));
}

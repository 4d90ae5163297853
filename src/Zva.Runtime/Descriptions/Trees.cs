namespace Zva.CompilerServices;

/// <summary>
/// Builds expressions that have the same value as the model's code, to the last bit. <see cref="Expression.Of"/> regroups numbers, which
/// suits a comparison of forms, but may decide a tie differently.
/// </summary>
internal static class Trees
{
    public static Expression Zero { get; } = Expression.Number(0);

    public static Expression One { get; } = Expression.Number(1);

    /// <summary>An operation, or what is left of it once its numbers have had their say.</summary>
    public static Expression Make(Operation operation, params Expression[] operands) => Simplified(new(operation, operands));

    /// <summary>The same operation on other operands.</summary>
    public static Expression With(this Expression old, Expression[] operands) => Simplified(new(old.Operation, operands)
    {
        Value = old.Value,
        Slot = old.Slot,
        Reads = old.Reads,
        Fold = old.Fold,
        Class = old.Class,
        Connection = old.Connection,
        Function = old.Function,
        Caption = old.Caption,
    });

    public static Expression Variable(int slot, MemberClass? members) =>
        new(Operation.Variable) { Slot = slot, IsOpen = members is not null };

    public static Expression Working(Expression failed, double units) =>
        new(Operation.Working) { Slot = failed.Slot, Value = units, IsOpen = failed.IsOpen };

    /// <summary>A body joined over the members of a class.</summary>
    public static Expression Copies(Operation fold, MemberClass members, Expression body) =>
        body.IsOpen ? new(Operation.Copies, body) { Fold = fold, Class = members }
        : fold == Operation.Sum ? Make(Operation.Product, Expression.Number(members.Count), body)
        : body;

    public static Expression Not(Expression condition) =>
        condition.Operation == Operation.Not ? condition.Operands[0] : Make(Operation.Not, condition);

    /// <summary>What lies behind a <c>let</c> or another mere label.</summary>
    public static Expression Opened(this Expression part) =>
        part.Operation is Operation.Shared or Operation.Initial ? part.Operands[0].Opened() : part;

    /// <summary>The one factor of a product that reads the state, if there is just one and it is not a divisor.</summary>
    public static Expression? Scaled(this Expression product) => product.Operation == Operation.Product
        && Array.FindAll(product.Operands, factor => factor.ReadsState) is [{ Operation: not Operation.Reciprocal } varying]
        ? varying
        : null;

    /// <summary>The operands of an operation, or else the expression itself as the only one.</summary>
    public static Expression[] OperandsOf(this Expression part, Operation operation) =>
        part.Operation == operation ? part.Operands : [part];

    /// <summary>Some expressions and all their parts, each once and before its own parts.</summary>
    /// <param name="roots">The expressions.</param>
    /// <param name="enters">Whether to look inside a part.</param>
    public static List<Expression> Parts(IEnumerable<Expression> roots, Func<Expression, bool>? enters = null)
    {
        var (found, seen) = (new List<Expression>(), new HashSet<Expression>());
        foreach (var root in roots)
        {
            Visit(root);
        }

        return found;

        void Visit(Expression part)
        {
            if (part.Operation is Operation.Shared or Operation.Variable && !seen.Add(part))
            {
                return;
            }

            found.Add(part);
            foreach (var operand in enters?.Invoke(part) == false ? [] : part.Operands)
            {
                Visit(operand);
            }
        }
    }

    /// <summary>A function that copies expressions with some parts replaced, and each <c>let</c> once.</summary>
    /// <param name="replace">The replacement for a part, or null to look inside it.</param>
    public static Func<Expression, Expression> Rewriter(Func<Expression, Expression?> replace)
    {
        var shared = new Dictionary<Expression, Expression>();
        return Rewrite;

        Expression Rewrite(Expression part) => !part.ReadsState ? part
            : part.Operation != Operation.Shared ? Copy(part)
            : shared.TryGetValue(part, out var known) ? known
            : shared[part] = Copy(part);

        Expression Copy(Expression part)
        {
            if (replace(part) is { } replacement)
            {
                return replacement;
            }

            var operands = Array.ConvertAll(part.Operands, Rewrite);
            return operands.AsSpan().SequenceEqual(part.Operands) ? part
                : part.Operation == Operation.Copies ? Copies(part.Fold, part.Class!, operands[0])
                : part.With(operands);
        }
    }

    /// <summary>The terms of a rate.</summary>
    public static IEnumerable<Expression> Terms(Expression rate) => Terms(rate, []);

    /// <summary>A <c>let</c> is opened only where it is first met, so the terms are no more than the text has.</summary>
    private static Expression[] Terms(Expression rate, HashSet<Expression> opened) => rate.Operation switch
    {
        Operation.Shared when opened.Add(rate) => Terms(rate.Operands[0], opened),
        Operation.Sum => [.. rate.Operands.SelectMany(term => Terms(term, opened))],
        _ when rate.Scaled() is { } varying => Array.ConvertAll(Terms(varying, opened), term => Scale(term, rate, varying)),
        _ => [rate],
    };

    /// <summary>A term with the constant factors of a product around it, or around each of its copies.</summary>
    private static Expression Scale(Expression term, Expression product, Expression varying) => term.Operation == Operation.Copies
        ? Copies(Operation.Sum, term.Class!, Scale(term.Operands[0], product, varying))
        : product.With(Array.ConvertAll(product.Operands, factor => factor == varying ? term : factor));

    private static Expression Simplified(Expression whole)
    {
        var operands = whole.Operands;
        switch (whole.Operation)
        {
            case Operation.If when operands[0].Operation == Operation.Number:
                return operands[operands[0].Value != 0 ? 1 : 2];
            case Operation.Sum or Operation.And or Operation.Or when operands.Length == 1:
                return operands[0];
            case Operation.And or Operation.Or when Array.Exists(operands, operand => operand.Operation == Operation.Number):
                double decisive = whole.Operation == Operation.Or ? 1 : 0;
                return Array.Find(operands, operand => operand.Is(decisive))
                    ?? whole.With(Array.FindAll(operands, operand => operand.Operation != Operation.Number));
            case Operation.Reciprocal or Operation.Member or Operation.Loop:
                return whole;
            default:
                bool isNumber = !whole.ReadsState && Array.TrueForAll(operands, IsNumber);
                return isNumber ? Expression.Number(TreeEvaluator.Value(whole, [])) : whole;
        }
    }

    private static bool IsNumber(Expression part) =>
        (part.Operation == Operation.Reciprocal ? part.Operands[0] : part).Operation == Operation.Number;
}

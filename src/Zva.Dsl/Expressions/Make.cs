using Zva.Dsl.Syntax;

namespace Zva.Dsl.Expressions;

/// <summary>Builds expressions with their types, and folds what is constant.</summary>
/// <remarks>A result that is not finite stays unfolded, since it is an error only if no constant condition discards it.</remarks>
internal static class Make
{
    public static Constant True { get; } = new(1, ExprType.Condition);

    public static Constant False { get; } = new(0, ExprType.Condition);

    public static Constant Zero { get; } = Number(0);

    public static Constant One { get; } = Number(1);

    public static Constant Number(double value) =>
        new(value == 0 ? 0 : value, value == Math.Floor(value) && Math.Abs(value) <= int.MaxValue ? ExprType.Integer : ExprType.Real);

    public static Constant Value(double value, ExprType type) => type == ExprType.Condition ? value != 0 ? True : False : Number(value);

    /// <summary>The member of a family that its own index selects.</summary>
    public static VariableRef Member(VariableFamily family) => new(family, family.Index is null ? null : new IndexRef(family.Index));

    public static Working Up(VariableRef failed) =>
        new(failed, failed.Index is null ? failed.Family.High : Rewriter.Substitute(failed.Family.High, failed.Family.Index!, failed.Index));

    public static Expr Sum(IEnumerable<Operand> terms)
    {
        var kept = FoldLead(terms, (a, b) => new Sum([a, b], ExprType.Real));
        kept.RemoveAll(term => term.Value is Constant { Value: 0 });
        return kept.Count == 0 ? Zero
            : kept.Count == 1 && !kept[0].Inverse ? kept[0].Value
            : Fold(new Sum(kept, Widest(kept.Select(term => term.Value))));
    }

    public static Expr Add(params Expr[] terms) => Sum(terms.Select(term => new Operand(term)));

    public static Expr Subtract(Expr left, Expr right) => Sum([new(left), new(right, Inverse: true)]);

    public static Expr Product(IEnumerable<Operand> factors)
    {
        var kept = FoldLead(factors, (a, b) => new Product([a, b], ExprType.Real));
        kept.RemoveAll(factor => factor.Value is Constant { Value: 1 });
        if (kept.Count == 0 || kept[0].Inverse)
        {
            kept.Insert(0, new(One));
        }

        return kept.Count == 1
            ? kept[0].Value
            : new Product(kept, kept.Any(factor => factor.Inverse) ? ExprType.Real : Widest(kept.Select(factor => factor.Value)));
    }

    public static Expr Multiply(params Expr[] factors) => Product(factors.Select(factor => new Operand(factor)));

    public static Expr Divide(Expr left, Expr right) => Product([new(left), new(right, Inverse: true)]);

    /// <summary>Any function but a power, whose type takes more to know.</summary>
    public static Expr Call(Function function, params Expr[] arguments) => function switch
    {
        Function.Min or Function.Max when arguments.Length == 1 => arguments[0],
        Function.Floor or Function.Ceil when arguments[0].Type == ExprType.Integer => arguments[0],
        Function.Floor or Function.Ceil => Fold(new Call(function, arguments, ExprType.Integer)),
        Function.Min or Function.Max or Function.Abs => Fold(new Call(function, arguments, Widest(arguments))),
        _ => Fold(new Call(function, arguments, ExprType.Real)),
    };

    public static Expr Compare(Expr left, Relation relation, Expr right) => Fold(new Comparison(left, relation, right));

    public static Expr Not(Expr operand) => Fold(new Not(operand));

    public static Expr And(params IEnumerable<Expr> operands) =>
        Junction(operands.SelectMany(ExprWalk.Conjuncts), False, kept => new And(kept));

    public static Expr Or(params IEnumerable<Expr> operands) =>
        Junction(operands.SelectMany(operand => operand is Or or ? or.Operands : [operand]), True, kept => new Or(kept));

    public static Expr If(Expr condition, Expr then, Expr otherwise) => condition is Constant constant
        ? constant.Value != 0 ? then : otherwise
        : new If(condition, then, otherwise, Widest([then, otherwise]));

    public static Expr Loop(LoopKind kind, LoopIndex index, Expr body)
    {
        var type = kind switch { LoopKind.Any or LoopKind.All => ExprType.Condition, LoopKind.Count => ExprType.Integer, _ => body.Type };
        return kind != LoopKind.Min && index is { First: Constant first, Last: Constant last } && first.Value > last.Value
            ? Value(kind == LoopKind.All ? 1 : 0, type)
            : new Loop(kind, index, body, type);
    }

    /// <summary>The value of an operation whose operands are all constant, and otherwise the operation.</summary>
    public static Expr Fold(Expr operation) =>
        operation.Children().All(child => child is Constant) && new Evaluator(Known.Constants).Evaluate(operation) is { } value
            && IsFinite(value)
            ? Value(value, operation.Type)
            : operation;

    public static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

    /// <summary>Whether an operation has constant operands but could not be folded, or divides by a constant 0.</summary>
    public static bool IsNotFinite(Expr part) => part switch
    {
        Product product when product.Factors.Any(factor => factor is { Inverse: true, Value: Constant { Value: 0 } }) => true,
        Expressions.Sum or Expressions.Product or Expressions.Call => part.Children().All(child => child is Constant),
        _ => false,
    };

    private static ExprType Widest(IEnumerable<Expr> parts) => parts.Max(part => part.Type);

    // Only the constants in front are folded, since regrouping the others would change the rounding.
    private static List<Operand> FoldLead(IEnumerable<Operand> operands, Func<Operand, Operand, Expr> join)
    {
        var kept = new List<Operand>();
        foreach (var operand in operands)
        {
            if (kept.Count == 1 && Fold(join(kept[0], operand)) is Constant folded)
            {
                kept[0] = new(folded);
            }
            else
            {
                kept.Add(operand);
            }
        }

        return kept;
    }

    private static Expr Junction(IEnumerable<Expr> operands, Constant decisive, Func<List<Expr>, Expr> join)
    {
        var kept = new List<Expr>();
        foreach (var operand in operands)
        {
            if (operand is not Constant constant)
            {
                kept.Add(operand);
            }
            else if (constant.Value == decisive.Value)
            {
                return decisive;
            }
        }

        return kept.Count == 0 ? Not(decisive) : kept.Count == 1 ? kept[0] : join(kept);
    }
}

using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Lowering;

/// <summary>Recognises a user's transition that only counts up or down, under a guard that plainly keeps it in range.</summary>
internal static class Steps
{
    private static readonly Printer Spelling = new([]);

    /// <summary>1 or -1 for such an update, and otherwise 0.</summary>
    public static int Of(Update update, Expr guard)
    {
        if (update.Value is not Sum { Terms: { Count: 2 } terms } || terms[0].Inverse || terms[1].Value is not Constant { Value: 1 }
            || !IsTarget(terms[0].Value, update.Target))
        {
            return 0;
        }

        bool rises = !terms[1].Inverse;
        var family = update.Target.Family;
        bool Protects(Comparison test) => test.Left switch
        {
            Working working when IsTarget(working.Failed, update.Target) => rises && LeavesRoom(test, Make.Zero, above: false),
            var left when IsTarget(left, update.Target) => LeavesRoom(test, rises ? family.High : family.Low, above: rises),
            _ => false,
        };

        return !guard.Conjuncts().OfType<Comparison>().Any(Protects) ? 0 : rises ? 1 : -1;
    }

    private static bool IsTarget(Expr expr, VariableRef target) =>
        expr is VariableRef read && read.Family == target.Family && Spelling.Print(read) == Spelling.Print(target);

    /// <summary>Whether a comparison keeps its left side strictly inside a bound, which lies above it or below it.</summary>
    private static bool LeavesRoom(Comparison test, Expr bound, bool above)
    {
        bool isStrict = test.Relation == (above ? Relation.Less : Relation.Greater);
        bool isWeak = test.Relation == Relation.Equal || test.Relation == (above ? Relation.LessOrEqual : Relation.GreaterOrEqual);
        return (test.Right, bound) switch
        {
            (Constant limit, Constant end) =>
                (above ? end.Value - limit.Value : limit.Value - end.Value) is var room && ((isStrict && room >= 0) || (isWeak && room > 0)),
            (ParameterRef limit, ParameterRef end) => isStrict && limit.Parameter == end.Parameter,
            _ => false,
        };
    }
}

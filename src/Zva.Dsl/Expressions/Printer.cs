using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

/// <summary>Writes an expression in the language's own syntax, from its structure.</summary>
/// <param name="nodes">The names of the model's nodes.</param>
/// <param name="free">The text for an index, such as its value or a placeholder. Null, or a null result, gives its name.</param>
internal sealed class Printer(IReadOnlyList<string> nodes, Func<LoopIndex, string?>? free = null)
{
    private static readonly string[] Relations = ["==", "!=", "<", "<=", ">", ">="];

    private enum Level
    {
        If,
        Or,
        And,
        Not,
        Comparison,
        Sum,
        Product,
        Power,
        Atom,
    }

    public static string Symbol(Relation relation) => Relations[(int)relation];

    public string Print(Expr expr) => expr switch
    {
        Constant { Type: ExprType.Condition } constant => constant.Value != 0 ? "true" : "false",
        Constant constant => Numeral.Of(constant.Value),
        ParameterRef read => read.Parameter.Name,
        IndexRef read => free?.Invoke(read.Index) ?? read.Index.Name,
        VariableRef read => Member(read) + (read.Family.Kind == VariableKind.Var ? "" : ".failed"),
        Working working => Member(working.Failed) + ".up",
        DefinitionRef read => read.Definition.Name,
        Sum sum => string.Concat(sum.Terms.Select((term, i) =>
            (i > 0 ? term.Inverse ? " - " : " + " : term.Inverse ? "-" : "") + Print(term.Value, Level.Product))),
        Product product => string.Concat(product.Factors.Select((factor, i) =>
            (i == 0 ? "" : factor.Inverse ? " / " : " * ") + Print(factor.Value, Level.Power))),
        Call { Function: Function.Power } power => $"{Print(power.Arguments[0], Level.Atom)}^{Print(power.Arguments[1], Level.Power)}",
        Call { Function: Function.Complement } call => $"(1 - {Print(call.Arguments[0], Level.Product)})",
        Call call => $"{call.Function.ToString().ToLowerInvariant()}({Join(", ", call.Arguments, Level.If)})",
        Comparison test => $"{Print(test.Left, Level.Sum)} {Symbol(test.Relation)} {Print(test.Right, Level.Sum)}",
        Not not => "not " + Print(not.Operand, Level.Atom),
        And and => Join(" and ", and.Operands, Level.Not),
        Or or => Join(" or ", or.Operands, Level.And),
        If choice => $"if {Print(choice.Condition)} then {Print(choice.Then)} else {Print(choice.Else)}",
        AtLeast atLeast => $"atleast({Print(atLeast.Count)}, {Join(", ", atLeast.Conditions, Level.If)})",
        Loop { Index: var index } loop =>
            $"{loop.Kind.ToString().ToLowerInvariant()}({index.Name} in {Print(index.First)}..{Print(index.Last)}: {Print(loop.Body)})",
        Connected connected => $"connected({string.Join(", ", connected.Nodes.Select(node => nodes[node]))})",
        _ => "initial",
    };

    private static Level LevelOf(Expr expr) => expr switch
    {
        If => Level.If,
        Or => Level.Or,
        And => Level.And,
        Not => Level.Not,
        Comparison => Level.Comparison,
        Sum or Constant { Value: < 0 } => Level.Sum,
        Product => Level.Product,
        Call { Function: Function.Power } => Level.Power,
        _ => Level.Atom,
    };

    private string Print(Expr expr, Level least) => LevelOf(expr) < least ? $"({Print(expr)})" : Print(expr);

    private string Join(string separator, IEnumerable<Expr> parts, Level least) =>
        string.Join(separator, parts.Select(part => Print(part, least)));

    private string Member(VariableRef read) =>
        read.Index is null ? read.Family.Name : $"{read.Family.Name}({Join(", ", read.Subscripts ?? [read.Index], Level.If)})";
}

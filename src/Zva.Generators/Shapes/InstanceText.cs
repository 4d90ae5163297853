using System.Text;
using Zva.Dsl.Expressions;
using Zva.Generators.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Shapes;

/// <summary>Writes the code for an expression's text, with the values of the enclosing indices in place of their names.</summary>
internal static class InstanceText
{
    // Characters for private use, which no name can hold, stand for the values while the text is printed.
    private const char FirstHole = '\uE000';
    private const int MostHoles = 1000;

    public static string Write(ExpressionWriter writer, Expr expr, Scope scope)
    {
        if (expr.FreeIndices().Count == 0)
        {
            return CSharp.String(CSharp.Excerpt(expr.Text ?? new Printer(writer.Model.Nodes).Print(expr)));
        }

        // A member's index is one hole, so that G(i + 1) reads G(4) and not G(3 + 1).
        var holes = new List<Expr>();
        bool IsKnown(Expr part) => holes.Count < MostHoles && !part.FreeIndices().Except(expr.FreeIndices()).Any();
        IndexRef Hole(Expr value)
        {
            holes.Add(value);
            return new(new(((char)(FirstHole + holes.Count - 1)).ToString(), value, value));
        }

        var withHoles = new Rewriter(part => part switch
        {
            VariableRef { Index: { } index and not Constant } read when IsKnown(index) => new VariableRef(read.Family, Hole(index)),
            IndexRef when IsKnown(part) => Hole(part),
            _ => null,
        }).Rewrite(expr);

        var code = new StringBuilder();
        foreach (char c in CSharp.Excerpt(new Printer(writer.Model.Nodes).Print(withHoles)))
        {
            bool isHole = c >= FirstHole && c < FirstHole + holes.Count;
            code.Append(
                isHole ? $"{{{writer.Write(holes[c - FirstHole], scope).Within(Precedence.Or)}}}" : CSharp.EscapeInterpolated(c.ToString()));
        }

        return $"Invariant($\"{code}\")";
    }
}

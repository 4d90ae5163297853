using System.Text;
using Zva.Dsl.Expressions;
using Zva.Generators.Analysis;
using Zva.Generators.Writing;

namespace Zva.Generators.Tables;

/// <summary>Words a condition and its opposite as format strings, with holes for the values of the enclosing indices.</summary>
internal static class Captions
{
    // Characters for private use, which no name can hold, stand for the values while the text is printed.
    private const char FirstHole = '\uE000';
    private const int MostHoles = 1000;

    public static (string Holds, string Fails, List<Expr> Holes) Of(Expr condition, Printer printer)
    {
        // A member's index is one hole, so that G(i + 1) reads G(4) and not G(3 + 1).
        var holes = new List<Expr>();
        bool IsKnown(Expr part) => holes.Count < MostHoles && !part.FreeIndices().Except(condition.FreeIndices()).Any();
        IndexRef Hole(Expr value)
        {
            holes.Add(value);
            return new(new(((char)(FirstHole + holes.Count - 1)).ToString(), value, value));
        }

        string Format(string text)
        {
            var format = new StringBuilder();
            foreach (char c in CSharp.Excerpt(text).Replace("{", "{{").Replace("}", "}}"))
            {
                format.Append(c >= FirstHole && c < FirstHole + holes.Count ? $"{{{c - FirstHole}}}" : c.ToString());
            }

            return format.ToString();
        }

        var withHoles = new Rewriter(part => part switch
        {
            VariableRef { Subscripts: { } all } read when all.All(IsKnown) => read with { Subscripts = [.. all.Select(Hole)] },
            VariableRef { Index: { } index and not Constant, Subscripts: null } read when IsKnown(index) =>
                new VariableRef(read.Family, Hole(index)),
            IndexRef when IsKnown(part) => Hole(part),
            _ => null,
        });
        var shown = condition.FreeIndices().Count == 0 ? condition : withHoles.Rewrite(condition) with { Text = null };
        string opposite = printer.Print(shown is Comparison test ? Rewrites.Opposite(test) : new Not(shown));
        return (Format(shown.Text ?? printer.Print(shown)), Format(opposite), holes);
    }
}

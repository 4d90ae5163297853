using Zva.Dsl.Expressions;

namespace Zva.Dsl.Binding;

/// <summary>Gives a family with several indices one, which numbers its members from 0.</summary>
internal static class Grid
{
    /// <summary>The scope inside such a family.</summary>
    public static Scope Scope(IReadOnlyList<LoopIndex> parts, double count)
    {
        var member = new LoopIndex("member", Make.Zero, Make.Number(count - 1)) { Parts = parts };
        Expr Steps(int part) => Make.Call(Function.Floor, Make.Divide(new IndexRef(member), Make.Number(member.Stride(part))));
        Expr Value(int part)
        {
            var (from, to) = parts[part].Range;
            var rounds = part == 0 ? Make.Zero : Make.Multiply(Make.Number(parts[part].Count), Steps(part - 1));
            var value = Make.Add(Make.Subtract(Steps(part), rounds), Make.Number(from));

            // The limits change nothing, but show the bounds.
            return part == 0 ? value : Make.Call(Function.Min, Make.Call(Function.Max, value, Make.Number(from)), Make.Number(to));
        }

        return Enumerable.Range(0, parts.Count)
            .Aggregate((Scope?)null, (outer, part) => new(parts[part].Name, member, outer) { Value = Value(part) })!;
    }

    /// <summary>The number of a member, from indices that are in range.</summary>
    public static Expr Member(LoopIndex member, IReadOnlyList<Expr> subscripts) => Make.Add([.. subscripts.Select((subscript, part) =>
        Make.Multiply(Make.Subtract(subscript, Make.Number(member.Parts[part].From)), Make.Number(member.Stride(part))))]);

    /// <summary>Whether some arguments are the scope's own indices in order, over the same ranges as those of a family.</summary>
    public static bool IsOwn(LoopIndex own, LoopIndex family, IEnumerable<string> arguments) =>
        own.Parts.Select(part => part.Name).SequenceEqual(arguments)
        && own.Parts.Select(part => part.Range).SequenceEqual(family.Parts.Select(part => part.Range));
}

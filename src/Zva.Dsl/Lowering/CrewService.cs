using Zva.Dsl.Binding;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Lowering;

/// <summary>Works out how many of a component's failed units its crew is repairing.</summary>
/// <remarks>Ask about the components in the order of the text, which is the order of priority.</remarks>
internal sealed class CrewService(IReadOnlyList<BoundComponent> components, DefinitionList definitions)
{
    // The sum of the types ahead is named once it has this many terms, so that a crew with many types does not take quadratic code.
    private const int LongestSum = 16;

    private readonly ILookup<BoundCrew?, BoundComponent> clients = components.ToLookup(component => component.Crew);
    private readonly Dictionary<BoundCrew, Expr> totals = [];
    private readonly Dictionary<BoundCrew, List<Expr>> queues = [];

    /// <summary>The units being repaired, which need not be whole under a shared crew, given that some are failed.</summary>
    /// <returns>Also, for a family that is served by priority, an even split that has the same total.</returns>
    public (Expr Served, Expr? Even) Served(BoundComponent component, Expr failed)
    {
        if (component.Crew is not { } crew)
        {
            return (failed, null);
        }

        if (crew.IsShared)
        {
            return (Split(failed, crew.Size, Total(crew)), null);
        }

        if (!queues.TryGetValue(crew, out var queue) || queue.Count >= LongestSum)
        {
            queues[crew] = queue = queue is null ? [] : [definitions.Share(crew.Name + "Ahead", Make.Add([.. queue]))];
        }

        var family = component.Family;
        var earlierMembers = family.Count == 1 ? Make.Zero : Failed(family, Make.Subtract(new IndexRef(family.Index!), Make.One));
        Expr Free(Expr ahead) => ahead is Constant ? crew.Size : Make.Call(Function.Max, Make.Subtract(crew.Size, ahead), Make.Zero);
        var served = Make.Call(Function.Min, failed, Free(Make.Add([.. queue, earlierMembers])));
        var even = Split(failed, Free(Make.Add([.. queue])), Failed(family, family.Index?.Last));
        queue.Add(Failed(family, family.Index?.Last));

        // While the crew can serve every failed unit, the loop over the earlier members is not needed.
        return family.Count == 1
            ? (served, null)
            : (Make.If(Make.Compare(Total(crew), Relation.LessOrEqual, crew.Size), failed, served), even);
    }

    private static Expr Split(Expr failed, Expr workers, Expr total) =>
        Make.Multiply(failed, Make.Call(Function.Min, Make.One, Make.Divide(workers, total)));

    /// <summary>The failed units of a family's members up to an index.</summary>
    private static Expr Failed(VariableFamily family, Expr? last)
    {
        if (family.Count == 1)
        {
            return new VariableRef(family, last);
        }

        var index = new LoopIndex(family.Index!.Name == "j" ? "k" : "j", family.Index.First, last!);
        return Make.Loop(LoopKind.Sum, index, new VariableRef(family, new IndexRef(index)));
    }

    private Expr Total(BoundCrew crew)
    {
        if (!totals.TryGetValue(crew, out var total))
        {
            var sum = Make.Add([.. clients[crew].Select(client => Failed(client.Family, client.Family.Index?.Last))]);
            totals[crew] = total = definitions.Share(crew.Name + "Load", sum, isDerived: true);
        }

        return total;
    }
}

using Zva.Dsl.Expressions;

namespace Zva.Dsl.Lowering;

/// <summary>The model's definitions, to which lowering adds its own. Each comes after those that it reads.</summary>
internal sealed class DefinitionList(IEnumerable<Definition> definitions, IEnumerable<string> takenNames)
{
    private readonly List<Definition> all = [.. definitions];

    public NameTable Names { get; } = new(takenNames);

    public IReadOnlyList<Definition> All => all;

    /// <summary>Names an expression that has no free index, unless it is as short as a name already.</summary>
    public Expr Share(string name, Expr body, bool isDerived = false)
    {
        if (body is Constant or DefinitionRef or VariableRef or ParameterRef)
        {
            return body;
        }

        all.Add(new(Names.Fresh(name), body, isDerived));
        return new DefinitionRef(all[all.Count - 1]);
    }
}

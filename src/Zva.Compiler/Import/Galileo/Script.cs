namespace Zva.Compiler.Import.Galileo;

/// <summary>The parts of a model, in the order in which they are written. Instant transitions fire in that order too.</summary>
internal enum Section
{
    Events,
    Inspections,
    Gates,
    Conditions,
    Orders,
    Activations,
    Dependencies,
}

/// <summary>Collects declarations in any order.</summary>
internal sealed class Script(Draft draft)
{
    private readonly List<(Section Section, Element Owner, string Code)> lines = [];
    private readonly Dictionary<(Element, string), string> names = [];
    private bool isFlushed;

    /// <summary>The name of something that belongs to an element, such as <c>Pump_phase</c>.</summary>
    public string Name(Element owner, string role) =>
        names.TryGetValue((owner, role), out string? known) ? known : names[(owner, role)] = draft.Names.Fresh($"{owner.Id}_{role}");

    /// <summary>Adds a declaration, unless the model is already written: the warnings ask for conditions that it did not need.</summary>
    public void Add(Section section, Element owner, string code)
    {
        if (!isFlushed)
        {
            lines.Add((section, owner, draft.Reserve(code, owner.Origin)));
        }
    }

    /// <summary>Declares a variable that starts at 0.</summary>
    public string Variable(Section section, Element owner, string role, int high)
    {
        Add(section, owner, $"var {Name(owner, role)}: 0..{Logic.Number(high)}");
        return Name(owner, role);
    }

    /// <summary>Names a condition, unless it is short.</summary>
    public Term Let(Element owner, string role, Term condition)
    {
        if (condition.Binding > Binding.And && !condition.Text.Contains('(', StringComparison.Ordinal))
        {
            return condition;
        }

        Add(Section.Conditions, owner, $"let {Name(owner, role)} = {condition}");
        return new(Name(owner, role));
    }

    /// <summary>Declares a transition, unless it can never fire.</summary>
    public void Transition(Section section, Element owner, string role, Term when, string clauses, string keyword = "event")
    {
        if (when != Logic.False)
        {
            Add(section, owner, $"{keyword} {Name(owner, role)} {{ {(when == Logic.True ? "" : $"when {when}  ")}{clauses} }}");
        }
    }

    /// <summary>Writes them out. Gates settle from the bottom up, and dependencies keep the order of the file.</summary>
    public void Flush()
    {
        isFlushed = true;
        foreach (var section in lines.GroupBy(line => line.Section).OrderBy(section => section.Key))
        {
            draft.Gap();
            draft.Comment(section.Key switch
            {
                Section.Gates => "Each gate is true while it is failed.",
                Section.Orders => "What the dynamic gates remember, from the bottom up. The first that is enabled fires first.",
                Section.Dependencies => "Once the gates have settled, dependents fail one at a time.",
                _ => null,
            });
            int Place(Element owner) => section.Key switch { Section.Orders => owner.Rank, Section.Gates => -owner.Rank, _ => 0 };
            foreach (var (_, owner, code) in section.OrderBy(line => Place(line.Owner)).ThenBy(line => line.Owner.Origin.Line))
            {
                draft.Write(code, owner.Origin);
            }
        }
    }
}

using Zva.Generators.Writing;

namespace Zva.Generators.Expressions;

/// <summary>The fields and helper methods that the kernel has come to need. Two with the same code are one.</summary>
internal sealed class KernelMembers
{
    private readonly Dictionary<string, string> byCode = [];
    private readonly List<(string Summary, string Declaration)> fields = [];
    private readonly List<(string Summary, string Declaration)> methods = [];
    private readonly List<string> assignments = [];

    /// <summary>It reserves the kernel's own members, and the types that their code names.</summary>
    public MemberNames Names { get; } = new(
        "Kernel", "Derive", "Rate", "Rates", "Order", "Update", "Holds", "Value", "State", "Slot", "Math", "Span", "Arithmetic", "Network",
        "Settings", "Source", "MethodImpl", "MethodImplOptions");

    /// <summary>Adds a field, which the constructor assigns after all those added before it.</summary>
    public void AddField(string name, string summary, string type, string assignment)
    {
        fields.Add((summary, $"public readonly {type} {name};"));
        assignments.Add(assignment);
    }

    /// <summary>Finds or adds a field, and gives its name.</summary>
    /// <param name="wanted">The name to give a new one.</param>
    /// <param name="summary">Its documentation.</param>
    /// <param name="type">Its type.</param>
    /// <param name="assignment">The statements that fill a field of a given name.</param>
    public string Field(string wanted, string summary, string type, Func<string, string> assignment) =>
        Once($"{type} {assignment("")}", wanted, name => AddField(name, summary, type, assignment(name)));

    /// <summary>Finds or adds a method, and gives its name.</summary>
    /// <param name="wanted">The name to give a new one.</param>
    /// <param name="summary">Its documentation.</param>
    /// <param name="type">What it returns.</param>
    /// <param name="rest">Its parameters and body.</param>
    public string Method(string wanted, string summary, string type, string rest) =>
        Once($"{type} {rest}", wanted, name => methods.Add((summary, $"public {type} {name}{rest}")));

    public void WriteFields(CodeWriter code) => Write(code, fields);

    public void WriteAssignments(CodeWriter code) => assignments.ForEach(code.Line);

    public void WriteMethods(CodeWriter code) => Write(code, methods);

    private static void Write(CodeWriter code, List<(string Summary, string Declaration)> members)
    {
        foreach (var (summary, declaration) in members)
        {
            code.Summary(summary);
            code.Line(declaration);
        }
    }

    private string Once(string key, string wanted, Action<string> add)
    {
        if (!byCode.TryGetValue(key, out string? name))
        {
            add(byCode[key] = name = Names.Take(wanted));
        }

        return name;
    }
}

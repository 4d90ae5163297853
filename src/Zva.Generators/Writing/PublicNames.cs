using Zva.Dsl.Expressions;

namespace Zva.Generators.Writing;

/// <summary>The names that a model's users type in C#.</summary>
internal sealed class PublicNames
{
    private readonly Dictionary<ModelParameter, string> parameters = [];

    public PublicNames(LoweredModel model)
    {
        string[] parts = [.. model.Name.Split('.').Select(Identifiers.Valid)];

        // A type or namespace of the user's would hide the ones that all code needs.
        parts[0] += parts[0] is "System" or "Microsoft" or "Zva" ? "Model" : "";

        // A class cannot share its name with one of its private fields.
        parts[parts.Length - 1] += parts[parts.Length - 1] is "_given" or "_parts" ? "Model" : "";
        string simpleName = parts[parts.Length - 1];
        Class = Identifiers.Escaped(simpleName);
        Namespace = parts.Length == 1 ? null : string.Join(".", parts.Take(parts.Length - 1).Select(Identifiers.Escaped));
        FullName = string.Join(".", parts);
        Record = simpleName == "Parameters" ? "ParameterValues" : "Parameters";

        // A property's accessor cannot have the class's name either.
        string property = simpleName.StartsWith("get_", StringComparison.Ordinal) ? simpleName.Substring(4) : simpleName;
        var members = new MemberNames(simpleName, property, Record);
        Measures = members.TakePublic([.. model.Measures.Select(measure => measure.Name)], "Measure");
        Getter = members.Take("GetParameters");

        string[] properties = new MemberNames(Record, "Clone", "Deconstruct", "EqualityContract", "PrintMembers")
            .TakePublic([.. model.Parameters.Select(parameter => parameter.Name)], "Value");
        for (int i = 0; i < properties.Length; i++)
        {
            parameters[model.Parameters[i]] = properties[i];
        }
    }

    public string? Namespace { get; }

    public string Class { get; }

    /// <summary>The class with its namespace, as reflection spells it.</summary>
    public string FullName { get; }

    /// <summary>The record of parameters, which is nested in the class.</summary>
    public string Record { get; }

    /// <summary>The method that gives a model's own record. A measure of that name comes first.</summary>
    public string Getter { get; }

    /// <summary>The record, as any code can name it.</summary>
    public string QualifiedRecord => $"global::{(Namespace is null ? "" : Namespace + ".")}{Class}.{Record}";

    /// <summary>The property of each measure, in the model's order.</summary>
    public IReadOnlyList<string> Measures { get; }

    public string PropertyOf(ModelParameter parameter) => parameters[parameter];

    /// <summary>The field that holds a parameter's value if it was set. No property's name has an underscore.</summary>
    public string FieldOf(ModelParameter parameter) => $"given_{parameters[parameter].TrimStart('@')}";
}

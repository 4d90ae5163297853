using Zva.Dsl.Diagnostics;
using Zva.Dsl.Text;

namespace Zva.Generators.Pipeline;

/// <summary>What came of one file. The claim and the code are null if the model has an error.</summary>
internal sealed record GeneratedFile(string Path, Claim? Claim, string? Code, EquatableList<ModelDiagnostic> Diagnostics);

/// <summary>The full name of the class that a file makes, and where the file gives it.</summary>
internal sealed record Claim(string Name, string Path, SourceSpan Span);

/// <summary>A file whose class cannot be made, because of the rest of the project. The problem is null if another reports it.</summary>
internal sealed record Clash(string Path, ModelDiagnostic? Problem);

/// <summary>A list that compares by its items.</summary>
internal sealed record EquatableList<T>(T[] Items)
{
    public bool Equals(EquatableList<T>? other) => other is not null && Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Length;
}

using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>A position in a model's text, counted from 1.</summary>
/// <param name="line">The line.</param>
/// <param name="column">The column.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Place(int line, int column)
{
    /// <summary>A position in the file of a given name.</summary>
    public Place(string file, int line, int column)
        : this(line, column) => File = file;

    internal string? File { get; }

    internal int Line { get; } = line;

    internal int Column { get; } = column;
}

using Zva.Dsl.Text;

namespace Zva.Compiler.Diagnostics;

/// <summary>A text that diagnostics point into, and what they call it.</summary>
internal sealed class SourceFile(string path, string text)
{
    public string Path => path;

    public string Text => text;

    public SourceText Lines => field ??= new(text);

    /// <summary>The file as a whole.</summary>
    public Origin Start => new(this, 1, 1, 0);

    /// <summary>The characters from one offset up to another.</summary>
    public Origin At(int start, int end) => At(Lines.Span(start, end));

    public Origin At(SourceSpan span) => new(this, span.Line, span.Column, span.Length);
}

/// <summary>A place in one of the user's files. Lines and columns count from 1.</summary>
internal readonly record struct Origin(SourceFile File, int Line, int Column, int Length);

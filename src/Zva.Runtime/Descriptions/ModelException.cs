using System.Text.Json;
using System.Text.Json.Serialization;
using Zva.CompilerServices;

namespace Zva;

/// <summary>A fault in a model that shows only at run time, or a request that the chosen method cannot serve.</summary>
[JsonConverter(typeof(Writer))]
public sealed class ModelException : Exception
{
    internal ModelException(string code, string message, Place place = default)
        : base(message) => (Code, File, Line, Column) = (code, place.Line > 0 ? place.File : null, place.Line, place.Column);

    /// <summary>A stable code, such as ZVA801.</summary>
    public string Code { get; }

    /// <summary>The name of the file with the clause at fault, without its folder, or null where no clause is.</summary>
    public string? File { get; }

    /// <summary>The line of the clause at fault, or 0 where no clause is.</summary>
    public int Line { get; }

    /// <summary>The column of the clause at fault, or 0 where no clause is.</summary>
    public int Column { get; }

    /// <summary>The place, the code and the message, as a compiler prints them.</summary>
    internal string Summary => $"{(Line > 0 ? $"{File}({Line},{Column}): " : "")}error {Code}: {Message}";

    /// <summary>The place, the code and the message, followed by the stack trace.</summary>
    public override string ToString() => $"{GetType()}: {Summary}{Environment.NewLine}{StackTrace}".TrimEnd();

    /// <summary>Lets a study's rows be written as JSON, which an exception's own properties would prevent.</summary>
    private sealed class Writer : JsonConverter<ModelException>
    {
        public override ModelException Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("A ModelException is only written.");

        public override void Write(Utf8JsonWriter writer, ModelException value, JsonSerializerOptions options)
        {
            string Name(string property) => options.PropertyNamingPolicy?.ConvertName(property) ?? property;
            writer.WriteStartObject();
            writer.WriteString(Name(nameof(Code)), value.Code);
            writer.WriteString(Name(nameof(Message)), value.Message);
            writer.WriteString(Name(nameof(File)), value.File);
            writer.WriteNumber(Name(nameof(Line)), value.Line);
            writer.WriteNumber(Name(nameof(Column)), value.Column);
            writer.WriteEndObject();
        }
    }
}

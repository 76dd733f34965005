using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ShardsPS.Core.Files.Yaml;

/// <summary>
/// Hides from YamlDotNet two forms that it refuses and <c>shards</c> reads: quoted text continued without indentation,
/// and a comment that touches a closing quote or bracket. No repair changes the text's length, so offsets stay true.
/// </summary>
internal sealed class LenientQuotes(string original)
{
    private readonly char[] _text = original.ToCharArray();
    private readonly Dictionary<int, string> _valuesByEnd = [];
    private int _count;

    /// <summary>The text for the parser.</summary>
    public string Text => new(_text);

    /// <summary>The true value of the scalar that ends at the offset, if it was hidden.</summary>
    public string? ValueEndingAt(int end) => _valuesByEnd.GetValueOrDefault(end);

    /// <summary>Repairs the place where the parser stopped, if it is one of the two forms.</summary>
    public bool TryRepair(int offset) =>
        ++_count <= FileLimits.MaxQuoteRepairs && offset < _text.Length && (TryHideComment(_text[offset] == '#' ? offset : offset + 1) || TryHideLineBreaks(offset));

    private static string? ParseAlone(string quoted)
    {
        try
        {
            var parser = new Parser(new StringReader(quoted));
            parser.Consume<StreamStart>();
            parser.Consume<DocumentStart>();
            return parser.Consume<Scalar>().Value;
        }
        catch (Exception error) when (error is YamlException or ArgumentException)
        {
            return null;
        }
    }

    private bool TryHideComment(int start)
    {
        if (start == 0 || start == _text.Length || _text[start] != '#' || _text[start - 1] is not ('"' or '\'' or ']' or '}'))
        {
            return false;
        }

        for (var i = start; i < _text.Length && _text[i] is not ('\r' or '\n'); i++)
        {
            _text[i] = ' ';
        }

        return true;
    }

    private bool TryHideLineBreaks(int start)
    {
        if (_text[start] is not ('"' or '\'') || ClosingQuote(start) is not { } close)
        {
            return false;
        }

        var inside = _text.AsSpan(start + 1, close - start - 1);
        if (!inside.ContainsAny('\r', '\n') || ParseAlone($"{_text[start]}{inside}{_text[start]}") is not { } value)
        {
            return false;
        }

        inside.Fill(' ');
        _valuesByEnd[close + 1] = value;
        return true;
    }

    private int? ClosingQuote(int start)
    {
        var quote = _text[start];
        for (var i = start + 1; i < _text.Length; i++)
        {
            if (quote == '"' ? _text[i] == '\\' : _text.AsSpan(i).StartsWith("''"))
            {
                i++;
            }
            else if (_text[i] == quote)
            {
                return i;
            }
        }

        return null;
    }
}

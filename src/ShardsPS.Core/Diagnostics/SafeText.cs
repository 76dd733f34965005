using System.Text;

namespace ShardsPS.Core.Diagnostics;

/// <summary>Makes text from a dependency, a remote or a script fit to show.</summary>
internal static class SafeText
{
    /// <summary>Text with no credentials, and no control character but the line feed and the tab.</summary>
    public static string Clean(string text) => WithoutControls(WithoutCredentials(text));

    /// <summary>Like <see cref="Clean"/>, on one line.</summary>
    public static string Line(string text) => Clean(text).Trim().Replace('\n', ' ').Replace('\t', ' ');

    /// <summary>Removes the user and password from every address in the text. An ssh user is no secret, and stays.</summary>
    public static string WithoutCredentials(string text)
    {
        for (var scheme = text.IndexOf("://", StringComparison.Ordinal); scheme >= 0; scheme = text.IndexOf("://", scheme + 3, StringComparison.Ordinal))
        {
            var start = scheme + 3;
            var at = -1;
            for (var i = start; i < text.Length && text[i] != '/' && !char.IsWhiteSpace(text[i]); i++)
            {
                at = text[i] == '@' ? i : at;
            }

            if (at >= 0)
            {
                var isSsh = text.AsSpan(0, scheme).EndsWith("ssh", StringComparison.OrdinalIgnoreCase);
                var user = isSsh ? text[start..at].Split(':')[0] + "@" : "";
                text = text[..start] + user + text[(at + 1)..];
            }
        }

        return text;
    }

    private static string WithoutControls(string text)
    {
        StringBuilder? clean = null;
        for (var i = 0; i < text.Length; i++)
        {
            if (!IsUnsafe(text[i]))
            {
                clean?.Append(text[i]);
                continue;
            }

            clean ??= new StringBuilder(text, 0, i, text.Length);
            if (text[i] == '\r' && i + 1 < text.Length && text[i + 1] != '\n')
            {
                clean.Append('\n');
            }

            i = EndOfEscapeSequence(text, i);
        }

        return clean?.ToString() ?? text;
    }

    // The direction overrides can make one name read as another.
    private static bool IsUnsafe(char c) => (char.IsControl(c) && c is not ('\n' or '\t')) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    // A colour sequence goes whole, or its "[31m" would litter the text.
    private static int EndOfEscapeSequence(string text, int start)
    {
        if (text[start] != '\e' || start + 1 == text.Length || text[start + 1] != '[')
        {
            return start;
        }

        var end = start + 2;
        while (end < text.Length && text[end] is >= ' ' and <= '?')
        {
            end++;
        }

        return end < text.Length && text[end] is >= '@' and <= '~' ? end : start;
    }
}

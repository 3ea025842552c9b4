using System.Text;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Programs;

/// <summary>Splits a command into words by a POSIX shell's rules of quoting. Nothing is expanded.</summary>
internal static class CommandWords
{
    private const string ShellOperators = "|&;<>";
    private const string EscapedInDoubleQuotes = "\"\\$`\n";

    /// <exception cref="UsageException">A quote is open, or the command needs a shell.</exception>
    public static string[] Split(string command)
    {
        var words = new List<string>();
        StringBuilder? word = null;
        char? quote = null;
        for (int i = 0; i < command.Length; i++)
        {
            char c = command[i];
            if (c == '\\' && i + 1 < command.Length && IsEscaped(command[i + 1], quote))
            {
                // A backslash at the end of a line only joins it to the next.
                word = command[++i] == '\n' ? word : (word ?? new()).Append(command[i]);
            }
            else if (c == quote || (quote is null && c is '\'' or '"'))
            {
                quote = quote is null ? c : null;
                word ??= new();
            }
            else if (quote is null && c is ' ' or '\t' or '\r' or '\n')
            {
                EndWord();
            }
            else if (quote is null && ShellOperators.Contains(c))
            {
                throw new UsageException(
                    $"`{c}` needs a shell, and none reads the command. Quote it, or move the command into a script."
                );
            }
            else
            {
                word = (word ?? new()).Append(c);
            }
        }

        EndWord();
        return quote is null ? [.. words] : throw new UsageException($"the quote {quote} is never closed.");

        void EndWord()
        {
            if (word is not null)
            {
                words.Add(word.ToString());
                word = null;
            }
        }
    }

    private static bool IsEscaped(char next, char? quote) =>
        quote is null || (quote == '"' && EscapedInDoubleQuotes.Contains(next));
}

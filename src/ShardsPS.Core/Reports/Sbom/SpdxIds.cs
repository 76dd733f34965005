namespace ShardsPS.Core.Reports;

/// <summary>
/// The SPDX ids in common use. An id that a reader does not know makes the whole document invalid, while a licence
/// given by name never does, so the list errs on the short and old side.
/// </summary>
internal static class SpdxIds
{
    public static IReadOnlyList<string> Licenses { get; } =
    [
        "0BSD", "AFL-2.1", "AFL-3.0", "AGPL-1.0", "AGPL-3.0", "AGPL-3.0-only", "AGPL-3.0-or-later", "Apache-1.1", "Apache-2.0", "APSL-2.0",
        "Artistic-1.0", "Artistic-1.0-Perl", "Artistic-2.0", "Beerware", "BlueOak-1.0.0", "BSD-1-Clause", "BSD-2-Clause",
        "BSD-2-Clause-FreeBSD", "BSD-2-Clause-Patent", "BSD-3-Clause", "BSD-3-Clause-Clear", "BSD-4-Clause", "BSL-1.0", "BUSL-1.1",
        "bzip2-1.0.6", "CAL-1.0", "CC-BY-3.0", "CC-BY-4.0", "CC-BY-NC-4.0", "CC-BY-NC-ND-4.0", "CC-BY-NC-SA-4.0", "CC-BY-ND-4.0",
        "CC-BY-SA-3.0", "CC-BY-SA-4.0", "CC0-1.0", "CDDL-1.0", "CDDL-1.1", "CECILL-2.1", "CECILL-B", "CECILL-C", "CPAL-1.0", "CPL-1.0",
        "curl", "ECL-2.0", "Elastic-2.0", "EPL-1.0", "EPL-2.0", "EUPL-1.1", "EUPL-1.2", "Fair", "FTL", "GFDL-1.3", "GFDL-1.3-only",
        "GFDL-1.3-or-later", "GPL-1.0", "GPL-2.0", "GPL-2.0-only", "GPL-2.0-or-later", "GPL-3.0", "GPL-3.0-only", "GPL-3.0-or-later",
        "Hippocratic-2.1", "HPND", "ICU", "IJG", "ImageMagick", "ISC", "JSON", "LGPL-2.0", "LGPL-2.0-only", "LGPL-2.0-or-later", "LGPL-2.1",
        "LGPL-2.1-only", "LGPL-2.1-or-later", "LGPL-3.0", "LGPL-3.0-only", "LGPL-3.0-or-later", "Libpng", "LPPL-1.3c", "MirOS", "MIT",
        "MIT-0", "MPL-1.1", "MPL-2.0", "MPL-2.0-no-copyleft-exception", "MS-PL", "MS-RL", "MulanPSL-2.0", "NCSA", "ODbL-1.0", "OFL-1.1",
        "OLDAP-2.8", "OpenSSL", "OSL-3.0", "Parity-7.0.0", "PHP-3.01", "PolyForm-Noncommercial-1.0.0", "PolyForm-Small-Business-1.0.0",
        "PostgreSQL", "PSF-2.0", "Python-2.0", "Ruby", "Sleepycat", "SSPL-1.0", "Unicode-DFS-2016", "Unlicense", "UPL-1.0", "Vim", "W3C",
        "WTFPL", "X11", "Zlib", "ZPL-2.1",
    ];

    public static IReadOnlyList<string> Exceptions { get; } =
    [
        "Autoconf-exception-3.0", "Bison-exception-2.2", "Classpath-exception-2.0", "Font-exception-2.0", "GCC-exception-3.1",
        "GPL-3.0-linking-exception", "LGPL-3.0-linking-exception", "Linux-syscall-note", "LLVM-exception", "OCaml-LGPL-linking-exception",
        "Swift-exception", "Universal-FOSS-exception-1.0",
    ];

    /// <summary>The licence id in its own letter case, or null.</summary>
    public static string? License(string text) => Find(Licenses, text);

    /// <summary>The exception id in its own letter case, or null.</summary>
    public static string? Exception(string text) => Find(Exceptions, text);

    private static string? Find(IReadOnlyList<string> ids, string text) => ids.FirstOrDefault(id => id.Equals(text, StringComparison.OrdinalIgnoreCase));
}

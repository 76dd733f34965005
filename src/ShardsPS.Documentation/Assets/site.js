// The site's only code. Each data script (versions.js, api.js, search.js) calls one function of shardDocs.
// Names come from other people's shards, so they reach the page as text and never as HTML.
'use strict';

(() => {
  const mostResults = 60;
  const byId = (id) => document.getElementById(id);
  const { ref: currentRef, page: currentPage = '' } = document.body.dataset;
  const toEdition = `./${'../'.repeat(currentPage.split('/').length - 1)}`;

  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  const row = (href, ...children) => element('li', {}, element('a', { href }, ...children));

  // Exact names first, then those that start with the query, then the rest. Shorter names win a tie.
  function search(entries, query) {
    const words = query.toLowerCase().split(/\s+/).filter(Boolean);
    const rank = ({ name }) => {
      const last = name.toLowerCase().split(/::|[#.]/).pop();
      return last === words.at(-1) ? 0 : last.startsWith(words.at(-1)) ? 1 : 2;
    };
    return entries
      .filter(({ name }) => words.length > 0 && words.every((word) => name.toLowerCase().includes(word)))
      .sort((a, b) => rank(a) - rank(b) || a.name.length - b.name.length)
      .slice(0, mostResults);
  }

  function onSearch(input, show, firstResult) {
    input.addEventListener('input', () => show(input.value.trim()));
    input.addEventListener('keydown', (event) => event.key === 'Enter' && firstResult()?.click());
    document.addEventListener('keydown', (event) => {
      if (event.key === '/' && event.target !== input) {
        event.preventDefault();
        input.focus();
      }
    });
    show(input.value.trim());
  }

  function showTypeTree(types) {
    const lists = new Map();
    for (const [index, { name, page }] of types.entries()) {
      const cut = name.lastIndexOf('::');
      const parent = cut < 0 ? undefined : lists.get(name.slice(0, cut));
      const link = element('a', { href: toEdition + page, ariaCurrent: page === currentPage ? 'page' : null }, parent ? name.slice(cut + 2) : name);
      let content = link;
      if (types[index + 1]?.name.startsWith(`${name}::`)) {
        const isAbove = `${currentPage.slice(0, -'.html'.length)}/`.startsWith(`${page.slice(0, -'.html'.length)}/`);
        lists.set(name, element('ul'));
        content = element('details', { open: isAbove || (!parent && types.length < 40) }, element('summary', {}, link), lists.get(name));
      }
      (parent ?? byId('shard-types')).append(element('li', {}, content));
    }
    const current = byId('shard-types').querySelector('[aria-current]');
    if (current) current.closest('nav').scrollTop = current.offsetTop - innerHeight / 2;
  }

  // The same page of another version, or its first page if the type is not there. Only that version's api.js knows.
  function goToVersion(ref) {
    const folder = `${toEdition}../${ref}/`;
    const go = (hasPage) => location.assign(folder + (hasPage ? currentPage + location.hash : 'index.html'));
    window.shardDocs.api = ({ types }) => go(types.some(({ page }) => page === currentPage));
    document.head.append(element('script', { src: `${folder}api.js`, onerror: () => go(false) }));
  }

  function showBanner(current, latest) {
    const link = element('a', { href: `${toEdition}../${latest.ref}/index.html` }, `Go to the latest, ${latest.label}`);
    link.addEventListener('click', (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.shiftKey) {
        event.preventDefault();
        goToVersion(latest.ref);
      }
    });
    const what = current.standing === 'older' ? 'an older version' : 'not the latest release';
    byId('shard-banner').append(`You are reading ${current.label}, which is ${what}. `, link);
    byId('shard-banner').hidden = false;
  }

  window.shardDocs = {
    versions(versions) {
      const current = versions.find(({ ref }) => ref === currentRef);
      const latest = versions.find(({ standing }) => standing === 'latest');
      if (!current) return;
      const switcher = byId('shard-version');
      switcher.replaceChildren(...versions.map(({ ref, label }) => new Option(ref === latest.ref ? `${label} (latest)` : label, ref, false, ref === currentRef)));
      switcher.addEventListener('change', () => goToVersion(switcher.value));
      addEventListener('pageshow', () => { switcher.value = currentRef; });
      if (current !== latest) showBanner(current, latest);
    },

    api({ types, members }) {
      showTypeTree(types);
      const entries = [
        ...types,
        ...members.map(({ type, name, anchor }) => ({
          name: types[type].page === 'toplevel.html' ? name.replace(/^(::|\.)/, '') : types[type].name + name,
          page: `${types[type].page}#${encodeURIComponent(anchor)}`,
        })),
      ];
      const results = byId('shard-results');
      onSearch(byId('shard-search'), (query) => {
        const rows = search(entries, query).map(({ name, page }) => row(toEdition + page, name));
        results.replaceChildren(...(rows.length > 0 ? rows : [element('li', {}, element('a', {}, 'Nothing matches.'))]));
        results.parentElement.hidden = !query;
        byId('shard-types').parentElement.hidden = Boolean(query);
      }, () => results.querySelector('a[href]'));
    },

    types(shards) {
      const entries = shards.flatMap((shard) => shard.types.map((type) => ({ ...type, shard })));
      const [cards, results] = [byId('shards'), byId('type-results')];
      onSearch(byId('site-search'), (query) => {
        const words = query.toLowerCase().split(/\s+/);
        for (const card of cards.children) {
          const text = [...card.querySelectorAll('span:first-child, p')].map((part) => part.textContent).join(' ') + card.firstChild.getAttribute('href').replace(/[^/]+\/[^/]+$/, '');
          card.hidden = !words.every((word) => text.toLowerCase().includes(word));
        }
        results.replaceChildren(...search(entries, query).map(({ name, kind, page, shard }) =>
          row(`./${shard.folder}${page}`, element('span', { className: 'kind' }, kind), element('code', {}, name), element('small', {}, shard.name))));
        cards.parentElement.hidden = !cards.querySelector('li:not([hidden])');
        results.parentElement.hidden = results.children.length === 0;
        byId('nothing-found').hidden = !(query && cards.parentElement.hidden && results.parentElement.hidden);
      }, () => document.querySelector('main li:not([hidden]) a'));
    },
  };
})();

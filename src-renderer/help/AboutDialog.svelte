<script lang="ts">
  import icon from '../../assets/icon.svg';
  import { description, version } from '../../package.json';
  import Dialog from '../ui/Dialog.svelte';

  const electron = /\bElectron\/([\d.]+)/.exec(navigator.userAgent)?.[1];
</script>

<Dialog title="About Dunlin" width={440}>
  <div class="row about">
    <img src={icon} alt="" width="64" height="64" />
    <div class="stack">
      <p><b>Dunlin {version}</b>, {electron ? `on Electron ${electron}` : 'in a browser'}</p>
      <p>{description}.</p>
      <p class="muted small">
        It is free software under the MIT licence.
        {#if electron}An installation has the licences of its libraries and fonts in THIRD-PARTY-NOTICES.txt.{/if}
      </p>
    </div>
  </div>
</Dialog>

<style>
  .about {
    align-items: flex-start;
    gap: var(--s4);
  }
  b {
    font-weight: 600;
  }
</style>

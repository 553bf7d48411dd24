### What is wrong, and what to do about it.
severity-info = Informace
severity-warning = Varování
severity-error = Chyba
verdict-errors = Sběrnice má { $errors } { $errors ->
        [one] chybu
        [few] chyby
       *[other] chyb
    }.
verdict-both = Sběrnice má { $errors } { $errors ->
        [one] chybu
        [few] chyby
       *[other] chyb
    } a { $warnings } varování.
verdict-warnings = Žádné chyby, ale { $warnings } varování.
verdict-empty = Nejsou žádné rámce k posouzení.
verdict-no-exchange = Tyto rámce neukazují žádnou závadu, ale ani cyklická data.
verdict-undecided = Tyto rámce neukazují jasnou závadu, ale slave { $station } nevyměňuje data. Zaznamenávejte déle.
verdict-healthy = Tyto rámce neukazují žádnou závadu.

## Parts of sentences

summary-and = { $first } { $second }
summary-semicolon = { $first }; { $second }
summary-quoted = „{ $name }“
summary-at-time = v čase { $time }
summary-at-frame = v rámci { $frame }
summary-about = asi { $time }

## Start-up

finding-prm_fault = Chyba parametrů
summary-prm_fault = Slave { $station } odmítl své parametry { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-prm-ident = Master očekává identifikační číslo { $expected }, ale slave má { $own }.
summary-prm-unsupported = Master žádá funkci, kterou slave nemá, například Sync nebo Freeze.
summary-prm-setting = Jeho soubor GSD nedovoluje pro „{ $name }“ hodnotu { $value }.
summary-prm-length = Délka uživatelských parametrů ({ $size } B) neodpovídá jeho modulům v souboru GSD.
summary-prm-short = Jsou kratší než sedm bajtů, které potřebuje každý slave.
summary-fault-unasked = Slave { $station } opustil výměnu dat { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $fault }.
summary-started-later = Později se rozběhl.
advice-prm_fault = Porovnejte parametry stanice v projektu stanice master s její příručkou.
    .ident = Tuto adresu má jiný typ zařízení, nebo projekt používá nesprávný soubor GSD. Zkontrolujte přepínače adresy a potom typ zařízení v projektu.
    .unsupported = Vypněte pro tento slave v projektu stanice master Sync a Freeze.
    .unknown = Porovnejte parametry stanice v projektu s její příručkou a ověřte, že soubor GSD odpovídá jejímu firmwaru.
finding-cfg_fault = Chyba konfigurace
summary-cfg_fault = Slave { $station } odmítl svou konfiguraci ({ $config }) { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-cfg-differs = Jako modul { $module }, počítáno od 0, očekává master { $expected }, ale slave má { $real }.
summary-cfg-changed = Jako modul { $module }, počítáno od 0, má { $expected }, kdežto ta, kterou slave přijal, má { $real }.
summary-cfg-unknown = Modul { $module }, počítáno od 0, je { $bytes }, což jeho soubor GSD nenabízí.
summary-cfg-empty = Projekt pro něj nemá žádný modul.
summary-empty = prázdnou
summary-cfg-limit = Potřebuje { $value }, ale { $keyword } v jeho souboru GSD je { $limit }.
summary-module = { $bytes } ({ $inputs } B vstupů, { $outputs } B výstupů)
summary-no-module = žádný
advice-cfg_fault = Porovnejte moduly v projektu stanice master s těmi na stanici slave.
    .module = Zasuňte modul, který projekt očekává, nebo upravte projekt podle stanice.
    .empty = Doplňte moduly stanice v projektu stanice master a znovu ho nahrajte.
    .gsd = Projekt možná vznikl s jiným souborem GSD. Vyberte moduly stanice znovu ze správného.
    .unknown = Porovnejte moduly v projektu stanice master s těmi na stanici slave: jejich typy, počet a pořadí.
finding-earlier_fault = Závada z doby před záznamem
summary-earlier_fault = Slave { $station } hlásil { $when } Cfg_Fault nebo Prm_Fault, ale žádost, která to způsobila, v záznamu není.
summary-earlier_fault-config = Slave { $station } hlásil { $when }, že odmítl svou konfiguraci (Cfg_Fault). Ta konfigurace v záznamu není.
summary-earlier_fault-parameters = Slave { $station } hlásil { $when }, že odmítl své parametry (Prm_Fault). Ty parametry v záznamu nejsou.
advice-earlier_fault = Pokud se slave nerozběhne, zaznamenejte celý náběh.
finding-startup_loop = Opakovaný náběh
summary-startup_loop = Slave { $station } byl spouštěn { $count }× po sobě, aniž došlo k výměně dat, poprvé { $when }.
advice-startup_loop = Slave žádnou závadu neuvádí. Ověřte, že jeho watchdog vydrží celý náběh, že má stálé napájení a že mu parametry neposílá druhý master.
    .explained = Plyne z chyby parametrů nebo konfigurace této stanice. Odstraňte nejdřív tu.
finding-not_ready = Nepřipraví se
summary-not_ready = Slave { $station } ohlásil { $count }×, že není připraven, poprvé { $when }, a hlásí to stále.
advice-not_ready = Strana sběrnice je v pořádku. Podívejte se na zařízení samé: na napájení zátěže, na moduly nebo na program za bránou.
finding-locked = Uzamčeno jinou stanicí master
summary-locked = Slave { $station } sdělil stanici master { $asker }, že patří stanici master { $owner }, { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-locked = Slave slouží jedné stanici master. Odeberte ho z jednoho z obou projektů; pokud jeho vlastník už není, vypněte ho a zapněte.
    .looking = U programovacího přístroje je to běžné. Mají-li ho řídit obě stanice master, odeberte ho z jednoho projektu.
finding-data_length = Nesprávná délka dat
summary-data_length = Master { $master } poslal stanici slave { $station } { $size } B výstupů, ač je nakonfigurováno { $configured }, { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-data_length-refused = Slave poté opustil výměnu dat.
summary-data_length-inputs = Slave { $station } poslal { $size } B vstupů, ač je nakonfigurováno { $configured }, { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-data_length = Zajistěte, aby master posílal tolik bajtů výstupů, kolik mají moduly stanice. Chyba je v programu nebo projektu stanice master.
    .inputs = Ověřte, že soubor GSD odpovídá firmwaru zařízení. Pokud ano, sdělte to výrobci.

## Answers

finding-station_lost = Výpadek stanice
summary-station_lost = Slave { $station } vypadl z výměny dat { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-station_lost-idle = Stanice { $station } přestala odpovídat { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-lost-for = Přerušení trvalo { $time } od poslední odpovědi { $when }.
summary-lost-longest = Nejdelší přerušení trvalo { $time } od odpovědi { $when }.
summary-lost-still = Stále chybí; naposledy pracovala { $when }.
summary-lost-unstarted = Opět odpovídá, ale od odpovědi { $when } si žádná data nevyměnila.
advice-station_lost = Zkontrolujte její napájení a konektor sběrnice. Vypadávají-li s ní i stanice za ní, hledejte přerušený kabel nebo zakončení zapnuté před nimi.
    .noise = Na této sběrnici se také poškozují rámce a k výpadku stačí dva po sobě. Odstraňte nejdřív to; vyšší počet opakování potíž jen skryje.
finding-no_reply = Neodpovídá
summary-no_reply = Slave { $station } byl osloven { $count }×, poprvé { $when }, a nikdy neodpověděl.
summary-no_reply-garbled = Slave { $station } byl osloven { $count }×, poprvé { $when }, a přišly jen poškozené odpovědi.
finding-slave_restart = Restart stanice slave
summary-slave_restart = Slave { $station } opustil výměnu dat a znovu si řekl o parametry { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-restart-stands = Od té doby si žádná data nevyměnil.
advice-slave_restart = Vypršel mu watchdog, nebo byl resetován. Zkontrolujte jeho napájení a ověřte, že čas watchdogu je několikanásobkem cyklu.
summary-no_reply-dp = Slave { $station } odpovídá na dotazy, ale na žádnou z { $count } žádostí DP, poprvé { $when }.
summary-no_reply-unseen = V záznamu není žádná odpověď stanice slave { $station } na { $count } žádostí, poprvé { $when }, ale master pokračuje, jako by je dostal.
advice-no_reply = Zkontrolujte jeho napájení, adresu a zapojení.
    .silent = Ověřte, že má napájení, že má správně nastavenou adresu (většinou se čte jen při zapnutí), že nejsou prohozeny vodiče A a B a že podporuje tuto rychlost.
    .dp = Na sběrnici je, ale není to slave DP nebo jeho aplikace neběží. Ověřte, které zařízení má tuto adresu.
    .unseen = Záznam zřejmě obsahuje jen to, co poslal master. Má-li obsahovat oba směry, zkontrolujte napájení, adresu a zapojení stanice.
    .garbled = Tuto adresu mohou mít dvě zařízení: jedno odpojte a sledujte, zda odpovědi trvají. Jinak zkontrolujte jeho konektor a budič.
finding-retries = Opakování
summary-retries = Žádost pro stanici { $station } se musela opakovat { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }; nejvýše { $most } po sobě
    }.
summary-retries-unheard = Z toho { $count } po nepoškozené odpovědi: master ji neslyšel, nestřídá bit FCB, nebo zde chybějí rámce.
advice-retries = Zdravá sběrnice žádná nemá. Zkontrolujte konektor, stínění a zakončení u této stanice a ověřte, že jí stačí slot time stanice master.
    .damage = Většina následuje po poškozeném rámci, odstraňte proto nejdřív ty. Tato stanice nemusí být příčinou.
    .lost = Patří k jejím výpadkům: než master stanici vzdá, zkusí to znovu.
finding-negative_reply = Záporné odpovědi
summary-negative_reply = Stanice { $station } odmítla žádost { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $list }.
summary-refusal = { $service } odpovědí „{ $status }“
summary-refusal-master = V těch odpovědích se označuje za master.
advice-negative_reply = RS znamená, že služba není zapnuta, například během startu zařízení; RR, že má plné vyrovnávací paměti. Pokud to trvá, ověřte, že zařízení nabízí to, co master žádá.
    .exchange = Při RS slave opustil výměnu dat: vypršel mu watchdog nebo se restartoval. Při RR nestihne data převzít nebo nesouhlasí jejich délka. Zkontrolujte jeho napájení a čas watchdogu.
    .master = Adresu stanice slave má master. Dejte mu jinou adresu.
finding-duplicate_address = Zdvojená adresa
summary-duplicate-idents = Adresa { $station } uvedla obě identifikační čísla { $one } a { $other }, { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-duplicate-replies = Za adresu { $station } odpověděly dvě stanice { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-duplicate-collides = Po nějakou dobu byla každá odpověď z adresy { $station } poškozená, poprvé { $when }, ač je sběrnice jinak čistá. Nejspíš odpovídají dvě stanice naráz; stejně vypadá vadný budič.
advice-duplicate_address = Odpojte zařízení, které má tuto adresu mít. Pokud odpovědi trvají, najděte to druhé a dejte mu vlastní adresu.
finding-not_polled = Už není oslovován
summary-not_polled = Master { $master } přestal oslovovat slave { $station } { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-not_polled-stands = Od té doby ho neoslovil.
summary-not_polled-over = Nyní ho opět oslovuje.
advice-not_polled = Řídicí systém se zastavil, nebo tento slave vypnul jeho program či nový projekt.
finding-unused_address = Nepoužívaná adresa
summary-unused_address = Na adrese { $station } odpovídá na dotazy zařízení, poprvé { $when }, ale žádný master ho nepoužívá.
advice-unused_address = U záložního zařízení je to běžné. Má-li pracovat, zkontrolujte jeho adresu a projekt.
    .all = Žádný slave na této sběrnici se nepoužívá. Ověřte, že řídicí systém běží a má svůj projekt.

## What a slave reports

finding-ext_diag = Diagnostika
summary-ext_diag = Slave { $station } hlásí: { $list }. Přišlo to { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-ext_diag-bare = Slave { $station } ohlásil závadu bez podrobností{ $list } { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-diag-stands = Hlášení nebylo odvoláno.
summary-diag-cleared = Hlášení bylo odvoláno { $when }.
advice-ext_diag = Závada je v zařízení nebo v jeho zapojení, ne ve sběrnici.
    .worded = Závada je v zařízení nebo v tom, co je k němu připojeno, ne ve sběrnici. Vyhledejte tato slova v jeho příručce.
    .raw = Zařízení to hlásí samo, proto prohlédněte je i to, co je k němu připojeno. Přidejte jeho soubor GSD, abyste viděli slova výrobce.
finding-alarm = Alarmy
summary-alarm = Slave { $station } vyvolal alarm { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $list }.
advice-alarm = Slave to nepovažuje za závadu. Alarm musí obsloužit program řídicího systému.
finding-dpv1_error = Chyby DP-V1
summary-dpv1_error = Slave { $station } odpověděl na acyklickou žádost chybou { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $list }.
advice-dpv1_error = Porovnejte slot, index a hodnotu s příručkou zařízení. Nástroj, který zařízení prohledává, takové chyby působí záměrně.
finding-dpv1_abort = Přerušení DP-V1
summary-dpv1_abort = Acyklické spojení se stanicí slave { $station } bylo přerušeno { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $list }.
summary-abort-master = stanicí master ({ $reason })
summary-abort-slave = stanicí slave ({ $reason })
advice-dpv1_abort = Po vypršení času zvyšte Send_Timeout nástroje nebo dejte jeho stanici master více času tokenu. Jiné důvody ukazují na chybu nástroje nebo zařízení.
finding-pa_status = Stav PA
summary-pa_status = Hodnotě stanice slave { $station } nebylo možné věřit { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $list }.
summary-pa-value = { $name } modulu { $module } je { $status }
summary-pa-stands = Některá hodnota je stále špatná.
advice-pa_status = Sběrnice pracuje; přístroj sám své hodnotě nevěří. Zkontrolujte jeho snímač a ověřte, že je jeho blok v automatickém režimu.
finding-nonstandard = Mimo normu
summary-nonstandard = Rámce stanice { $station } porušily normu { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $list }.
summary-odd-sd2 = SD2 bez dat
summary-odd-control = vyhrazený řídicí bajt
summary-odd-short = málo bajtů pro danou službu
summary-odd-block = diagnostický blok s nesprávnou délkou
advice-nonstandard = Pokud stanice spolupracují, není třeba nic dělat, ale jiný master to přijmout nemusí. Dejte vědět výrobci.

## Times

finding-watchdog_off = Vypnutý watchdog
summary-watchdog_off = Slave { $station } má výstupy a byl { $when } spuštěn bez watchdogu.
advice-watchdog_off = Selže-li master nebo kabel, zůstanou jeho výstupy, jak jsou. Pokud to není záměr, watchdog zapněte.
finding-watchdog_tight = Příliš těsný watchdog
summary-watchdog_tight = Slave { $station } měl watchdog { $watchdog } a na další žádost čekal až { $pause }. Mezi se to přiblížilo nebo ji překročilo { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-watchdog_tight = Nastavte watchdog na několikanásobek nejdelšího cyklu, nebo nechte projekt znovu vypočítat parametry sběrnice.
finding-watchdog_expired = Vypršel watchdog
summary-watchdog_expired = Slave { $station } měl watchdog { $watchdog }, na další žádost čekal { $pause } a přišel o parametry. Stalo se to { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-mean-cycle = Jeho střední doba cyklu je { $cycle }.
advice-watchdog_expired = Pokud master neměl přestávku, nastavte watchdog na několikanásobek nejdelšího cyklu.
finding-slow_reply = Pomalé odpovědi
summary-slow_reply = Stanici { $station } trvala odpověď až { $slowest } bitových dob, ač obvyklá mez při této rychlosti je { $limit }. Překročila ji { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-slow_reply-gsd = Stanici { $station } trvala odpověď až { $slowest } bitových dob, ač její soubor GSD slibuje { $limit }. Překročila to { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-slow_reply-collides = Kdykoli master přestal čekat na stanici { $station }, byl jeho další rámec poškozen, poprvé { $when }. Odpověď nejspíš přichází až po slot time a s tímto rámcem se sráží.
summary-slow_reply-announced = Stanici { $station } trvala odpověď až { $slowest } bitových dob, ač parametry sběrnice stanice master dovolují { $limit }. Překročila to { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-slow_reply-late = Stanice { $station } odpověděla, až když master pokračoval dál, { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-slow_reply = Opakovače a optické spoje čas prodlužují. Udržujte slot time stanice master výrazně nad ním.
    .slot = Zvyšte slot time stanice master. Opakovače, optické spoje a vazební členy dobu odpovědi prodlužují.

## The bus

finding-damaged_frames = Poškozené rámce
summary-damaged_frames = Poškozených rámců je { $count } z { $frames }, první { $when }.
summary-damage-whose = Kde stály: { $list }.
summary-damage-reply = { $count } na místě odpovědi stanice { $station }
summary-damage-turn = { $count } mezi rámci stanice master { $station }
summary-damage-period = Poškození přichází pravidelně s periodou { $period }.
summary-damage-mains = Poškození přichází v rytmu elektrické sítě.
    .wave-50 = Poškození přichází s periodou asi 20,0 ms, což je perioda sítě 50 Hz.
    .wave-60 = Poškození přichází s periodou asi 16,7 ms, což je perioda sítě 60 Hz.
    .half-50 = Poškození přichází s periodou asi 10,0 ms, což je každá půlvlna sítě 50 Hz.
    .half-60 = Poškození přichází s periodou asi 8,3 ms, což je každá půlvlna sítě 60 Hz.
summary-damage-bursts = Většina poškození přichází { $bursts ->
        [one] v jednom shluku
       *[other] ve shlucích ({ $bursts })
    } o nejvýše { $most } rámcích.
summary-damage-excused = Další ({ $count }) se nepočítají, protože tam záznam začíná, končí, je přerušen nebo mění rychlost.
advice-damaged_frames = Zkontrolujte zakončení, stínění a konektory.
    .spread = Ověřte, že napájené zakončení je na obou koncích a nikde jinde; potom stínění, konektory a délku odboček. Nejsou-li žádná opakování, podezírejte připojení analyzátoru.
    .station = Patří jedné adrese. Zkontrolujte konektor a budič té stanice a ověřte, že její adresu nemá druhé zařízení.
    .period = Hledejte stroj, který spíná s touto periodou, například pohon, svářečku nebo stykač, a veďte jeho kabely dál od sběrnice.
    .mains = Hledejte něco, co spíná v rytmu sítě, například tyristorový regulátor, usměrňovač nebo svářečku, a proud ve stínění.
    .bursts = Zjistěte, co se v těch chvílích rozbíhá nebo hýbe: motor, energetický řetěz, volný konektor.
    .stray = Osamělý bajt je při zapnutí nebo vypnutí stanice běžný.
finding-master_clear = Master ve stavu Clear
summary-master_clear = Master { $station } přešel z Operate do Clear { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }, což uvede všechny jeho výstupy do bezpečného stavu.
summary-master_clear-stays = Master { $station } si vyměňuje data, ale zůstává ve stavu Clear, se všemi výstupy v bezpečném stavu. Ohlásil to { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-clear-stands = Ve stavu Clear je stále.
summary-clear-over = Už je zpět ve stavu Operate.
advice-master_clear = Řídicí systém je ve stavu STOP, nebo přechází do Clear sám při výpadku stanice. Přečtěte si jeho diagnostickou paměť.
finding-master_left = Master odešel
summary-master_left = Master { $station } vypadl z kruhu tokenu { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
summary-master-back = Už je zpět.
advice-master_left = U programovacího přístroje je to běžné. U řídicího systému zkontrolujte napájení a konektor a ověřte, že všechny stanice master mají stejné parametry sběrnice.
finding-master_joined = Master přibyl
summary-master_joined = Master { $station } vstoupil do kruhu tokenu { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-master_joined = Každý další master prodlužuje cyklus. Ověřte, že tento znáte.
finding-lost_token = Ztracený token
summary-lost_token = Token se u stanice master { $station } ztratil { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    } a master { $claimant } vytvořil nový.
summary-lost_token-repeated = Master { $station } nepřevzal token, takže musel být poslán znovu { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-lost_token = Některý master byl vypnut, když držel token, nebo se tokeny poškozují. Zkontrolujte vedení mezi stanicemi master a ověřte, že mají stejné parametry sběrnice.
finding-second_token = Druhý token
summary-second_token = Master { $station } vysílal, když měl token master { $holder }, { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-second_token = Byly spojeny dvě části sběrnice, každá s vlastním tokenem, nebo se obě stanice master dobře neslyší.
finding-parameters_differ = Parametry sběrnice se liší
summary-parameters_differ = Stanice master { $station } a { $other } oznamují různé hodnoty pro „{ $name }“: { $own } a { $theirs }.
advice-parameters_differ = Nahrajte do všech stanic master stejné parametry sběrnice.
finding-bus_silent = Ticho na sběrnici
summary-bus_silent = Veškerý provoz ustal až na { $longest }. Obnovil se { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }.
advice-bus_silent = Master se restartoval, kabel byl zkratován, nebo byl analyzátor od sběrnice odpojen.
finding-baud_change = Změna rychlosti
summary-baud_change = Přenosová rychlost se změnila { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }: { $rates }.
advice-baud_change = Master dostal novou konfiguraci. Stanice slave se přizpůsobí samy; ověřte, že je kabel pro novou rychlost dost krátký.
finding-capture_gap = Rámce ztracené při záznamu
summary-capture_gap = Záznam ztratil rámce { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }. Není to závada sběrnice a z těch mezer se nic nevyvozuje.
summary-dropped = Počet rámců, které síť nebo disk nestihly: { $count }.
advice-capture_gap = Zaznamenávejte přímo na záznamovém serveru, nebo použijte filtr záznamu.
finding-partial_capture = Vynechané rámce
summary-partial_capture = Filtr nebo spouštěč vynechaly rámce, takže se neposuzují výpadky stanic, opakování, token ani časy.
advice-partial_capture = Úplné posouzení získáte ze záznamu bez filtru.

## The report

report-title = Zpráva o sběrnici PROFIBUS: { $source }
report-start = Zaznamenáno od { $time }.
report-made = Vytvořeno programem pbscope { $version }.
report-station = stanice { $address }
report-frames = { $count ->
        [one] Rámec
       *[other] Rámce
    } { $list }
report-advice = Co udělat: { $advice }
report-bus = Sběrnice
report-times = Časy
report-plots = Každá čára sahá od nejmenšího k největšímu času ve svém úseku záznamu. Trojúhelníky značí varování a chyby stanice.
report-rotation = Oběh tokenu, { $station }
report-cycle = Doba cyklu, { $station }
cli-findings = Počet zjištění na úrovni --fail-on nebo nad ní: { $count }.
cli-causes = Počet příčin na úrovni --fail-on nebo nad ní: { $count }.
cli-no-frames = Nejsou žádné rámce k posouzení, takže --fail-on nemůže projít.
panel-findings = Zjištění

## In the window

findings-so-far = Zatím, po { $count } rámcích:
findings-frames = Rámce:
findings-next = Další
findings-add-gsd = Přidat GSD…
action-report = Uložit zprávu…
message-report-saved = Zpráva o rámcích ({ $count }) je uložena jako { $path }. Zobrazí a vytiskne ji prohlížeč.

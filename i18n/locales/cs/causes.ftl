### The causes behind the findings: where to go, why, and what to do there.
certainty-sure = Jisté
certainty-likely = Pravděpodobné
certainty-possible = Možné
verdict-sure = { $headline }
verdict-likely = Pravděpodobně: { $headline }
verdict-possible = Možná: { $headline }
cause-stations = { $number ->
        [one] stanice
       *[other] stanic
    } { $stations }
cause-range = { $first }–{ $last }
cause-step = { $number }. { $step }
cause-doubt = Odpovídá tomu také: { $alternatives }. Jak to rozlišit: { $test }
cause-over = v poslední době se neprojevuje
cause-findings = { $count } { $count ->
        [one] zjištění
       *[other] zjištění
    }
cause-follows = Zjištění, která z toho plynou:
cause-what-to-do = Co udělat:
cause-hint = Klepnutím na název příčiny zobrazíte, co udělat.
cause-others = Další zjištění
cause-first-frame = První rámec
cause-open-station = Stanice { $station }
cause-heading = Příčiny
cause-more-findings = a další ({ $count }); všechna vypíše --findings

## The kinds

cause-master_stopped = Zastavený master
cause-token_conflict = Konflikt tokenu
cause-shared_path = Společný kabel nebo napájení
cause-unpowered_terminator = Zakončení bez napájení
cause-duplicate_address = Zdvojená adresa
cause-slot_time = Krátký slot time
cause-watchdog = Krátký watchdog
cause-wrong_address = Nesprávná adresa
cause-wrong_device = Nesprávné zařízení
cause-wrong_modules = Nesprávné moduly
cause-wrong_parameters = Nesprávné parametry
cause-data_length = Nesprávná délka dat
cause-slave_locked = Slave jiné stanice master
cause-line_damage = Rušené vedení
cause-local_damage = Místní rušení
cause-station_failed = Porucha stanice
cause-device_fault = Závada v zařízení
cause-acyclic_access = Selhává acyklický přístup
cause-analyzer_connection = Připojení analyzátoru

## The one sentence that leads to the place

lead-group-fails = Stanice { $stations } vypadávají společně: zkontrolujte opakovač, kabel nebo napájení, které sdílejí.
lead-group-silent = Stanice { $stations } nikdy neodpovídají: hledejte před nimi zapnuté zakončení, přerušený kabel nebo nefunkční opakovač.
lead-all-fail = Stanice { $stations } mlčí společně a žádný jiný slave nepracuje: zkontrolujte kabel od stanice master a jejich společné napájení.
lead-terminator = Stanice { $stations } napájí zakončení a sběrnice je rušena, kdykoli je vypnutá: zkontrolujte její napájení.
lead-line-damage = Rámce se poškozují po celé sběrnici: zkontrolujte zakončení na obou koncích a potom stínění.
lead-some-damage = Vedení je rušeno, ale rámce neukazují kde: zkontrolujte zakončení a stínění.
lead-local-damage = Poškození se drží rámců { cause-stations }: zkontrolujte tam { $number ->
        [one] konektor a kabel
       *[other] kabel a konektory
    }.
lead-damage-at-far-end = Vedení je rušeno u { cause-stations }, kde je připojen analyzátor: zkontrolujte tam kabel a stínění.
lead-damage-near-analyzer = Vedení je rušeno tam, kde je připojen analyzátor, daleko od stanice master: zkontrolujte tam kabel a stínění.
lead-damage-at-master = Vedení je rušeno u stanice master { $stations }, kde je připojen analyzátor: zkontrolujte tam kabel a stínění.
lead-unseen-damage = Rámce se ztrácejí na cestě u { cause-stations }: zkontrolujte tam kabel a konektory.
lead-unseen-damage-spread = Rámce se ztrácejí u mnoha stanic, ač zde vypadají celé: zkontrolujte zakončení a stínění.
lead-analyzer = Poškozené rámce vidí jen analyzátor, stanice ne: zkontrolujte připojení analyzátoru.
lead-duplicate = Adresu { $stations } mají dvě zařízení: najděte to druhé a dejte mu vlastní adresu.
lead-slot-time = Master nečeká dost dlouho na odpověď { cause-stations }: nastavte v něm delší slot time.
lead-slow = Stanice { $stations } odpovídá později, než má: zkontrolujte slot time stanice master a opakovače a spoje na cestě.
lead-watchdog = Watchdog { cause-stations } vyprší dřív, než se master znovu zeptá: nastavte v projektu delší čas watchdogu.
lead-watchdog-tight = Watchdog { cause-stations } je blízko vypršení: nastavte v projektu delší čas watchdogu.
lead-wrong-address = Zařízení pro adresu { $silent } je nastaveno na { $unused }: zkontrolujte jeho přepínače adresy.
lead-swapped = Zařízení na adresách { $stations } mají adresy prohozené: zkontrolujte jejich přepínače adresy.
lead-wrong-device = Zařízení na adrese { $stations } je jiného typu, než projekt očekává: porovnejte jeho štítek s projektem.
lead-master-at-address = Adresu stanice slave { $stations } má master, například panel nebo programovací přístroj: dejte mu jinou adresu.
lead-no-dp = Zařízení na adrese { $stations } je na sběrnici, ale nepracuje jako slave DP: ověřte, které zařízení tuto adresu má.
lead-wrong-modules = Slave { $stations } odmítá svou konfiguraci: porovnejte jeho moduly s projektem.
lead-no-modules = Master posílá stanici slave { $stations } prázdnou konfiguraci: doplňte její moduly v projektu.
lead-wrong-parameters = Slave { $stations } odmítá své parametry: zkontrolujte jeho nastavení v projektu.
lead-output-length = Master { $master } posílá stanici slave { $stations } výstupy nesprávné délky: opravte délku v jeho programu nebo projektu.
lead-input-length = Slave { $stations } posílá vstupy jiné délky, než je nakonfigurováno: zkontrolujte jeho soubor GSD a firmware.
lead-locked = Slave { $stations } patří jiné stanici master než té, která o něj žádá: odeberte ho z jednoho projektu.
lead-device-fault = Slave { $stations } hlásí vlastní závadu: jděte k zařízení a k tomu, co je k němu připojeno.
lead-device-fault-over = Slave { $stations } hlásil vlastní závadu, která už pominula: zkontrolujte zařízení a to, co je k němu připojeno.
lead-acyclic = Čtení nebo zápis záznamů stanice slave { $stations } selhává: zkontrolujte nástroj nebo program, který to dělá.
lead-never-answers = Stanice { $stations } nikdy neodpovídá: zkontrolujte její napájení, konektor a adresu.
lead-station-gone = Stanice { $stations } přestala odpovídat: zkontrolujte její napájení a konektor.
lead-station-was-gone = Stanice { $stations } po určitou dobu chyběla: zkontrolujte její napájení a konektor.
lead-station-restarts = Slave { $stations } odpovídá, ale neudržel výměnu dat: zkontrolujte jeho napájení a samo zařízení.
lead-clear = Master { $stations } je ve stavu Clear, takže má všechny výstupy vypnuté: jděte k řídicímu systému a zjistěte, proč je ve stavu STOP.
lead-clear-over = Master { $stations } byl po určitou dobu ve stavu Clear, se všemi výstupy vypnutými: přečtěte si diagnostickou paměť řídicího systému.
lead-polling-stopped = Master { $stations } přestal oslovovat své stanice slave: jděte k řídicímu systému a zjistěte, zda běží.
lead-polling-paused = Master { $stations } na čas přestal oslovovat své stanice slave: přečtěte si diagnostickou paměť řídicího systému.
lead-polling-some = Master { $stations } přestal oslovovat { $count ->
        [one] stanici
       *[other] stanice
    } { $slaves }: zjistěte, zda to nevypnul jeho program nebo nový projekt.
lead-master-gone = Master { $stations } opustil sběrnici: zkontrolujte napájení a konektor řídicího systému.
lead-master-was-gone = Master { $stations } po určitou dobu na sběrnici chyběl: zkontrolujte napájení a konektor řídicího systému.
lead-bus-silent = Veškerý provoz se na čas zastavil: zkontrolujte napájení a konektor stanice master { $stations } a zjistěte, zda se nerestartovala.
lead-serves-nobody = Stanice slave odpovídají, ale žádný master s nimi nepracuje: jděte k řídicímu systému a zjistěte, zda běží.
lead-two-tokens = Master { $master } přišel na sběrnici s vlastním tokenem a dvě stanice master vysílaly naráz: zjistěte, kdo ho připojil.
lead-masters-collide = Stanice master { $stations } se při předávání tokenu srážejí: nastavte oběma stejné parametry sběrnice.
lead-masters-differ = Stanice master { $stations } pracují s různými parametry sběrnice: nastavte oběma stejné.
lead-lost-token = U stanice master { $stations } se ztratil token: zkontrolujte její parametry sběrnice a konektor.

## The evidence

evidence-group-fails = Vypadly společně { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when } a naposledy { $last }
    }.
evidence-group-fails-often = Vypadly společně nejméně { $count }×, naposledy { $last }.
evidence-group-silent = Master se těchto stanic ({ $number }) ptá od začátku záznamu a žádná neodpověděla.
evidence-still-away = Nejsou všechny zpět.
evidence-back-together = Společně se také vrátily.
evidence-others-work = Počet ostatních stanic, které si vyměňují data: { $count }.
evidence-group-damage = Z { $total } poškozených rámců jich { $inside } přišlo, když chyběly, takže kabelu tehdy chybí zakončení.
evidence-damage-while-away = Z { $total } poškozených rámců jich { $inside } přišlo, když chyběla.
evidence-never-answers = Adresa { $station } neodpověděla na žádnou z { $requests } žádostí.
evidence-away-since = Stanice { $station } zmlkla { $when } a od té doby neodpověděla na { $requests } žádostí.
evidence-away = Stanice { $station } zmlkla { $count ->
        [one] jednou, { $when },
       *[other] { $count }×, poprvé { $when } a naposledy { $last },
    } a zmeškala žádosti ({ $requests }).
evidence-away-often = Stanice { $station } zmlkla nejméně { $count }×, naposledy { $last }.
evidence-unused = { $count ->
        [one] Na adrese { $unused }, kterou žádný master nepoužívá, odpovídá zařízení
       *[other] Na adresách { $unused }, které žádný master nepoužívá, odpovídají zařízení
    }.
evidence-factory-address = S adresou 126 zařízení opouštějí továrnu.
evidence-searched-all = Master se dotázal na všechny adresy a žádné nepoužívané zařízení neodpovídá, takže příčinou není nesprávná adresa.
evidence-searched-up-to = Do adresy { $highest } neodpovídá žádné nepoužívané zařízení. Na vyšší adresy se master neptá, takže zařízení může být nastaveno na některou z nich.
evidence-damage = Poškozených rámců je { $count } z { $frames } ({ $share }).
evidence-damage-rare = Poškozených rámců je { $count } z { $frames }.
evidence-pieces = Části jednoho rozbitého rámce se zde počítají jako jeden.
evidence-spread = Poškození zasahuje rámce { $hit } z { $count } stanic a žádná nevyčnívá.
evidence-missed = Z { $count } poškozených rámců, které lze ověřit, jich stanice { $missed } nepřijaly, takže poškození je na samotné sběrnici.
evidence-heard = Z { $count } rámců, které lze ověřit, stanice po { $heard } pokračovaly, jako by byly celé.
evidence-directions = Master slyšel { $replies_heard } z { $replies } odpovědí, které jsou zde poškozené, a stanice slave slyšely { $requests_heard } z { $requests } žádostí.
evidence-local-damage = Z { $number ->
        [one] jejích
       *[other] jejich
    } { $frames } rámců je poškozených { $count } ({ $share }), z ostatních { $other_frames } rámců { $other_count }.
evidence-retry-limit = Počet opakování stanice master je { $retries }, takže stanici vzdá po { $attempts } { $attempts ->
        [one] neúspěšném pokusu
       *[other] neúspěšných pokusech
    }.
evidence-unseen-damage = Master musel žádost opakovat { $count ->
        [one] jednou
       *[other] { $count }×
    }, ačkoli tam analyzátor žádné poškození neviděl.
evidence-all-garbled = Její odpovědi byly poškozeny jedna za druhou ({ $count }), poprvé { $when }. Odpovědi ostatních stanic takto zasaženy nejsou.
evidence-inputs-garbled = Její odpovědi se vstupy byly poškozeny jedna za druhou ({ $count }), poprvé { $when }. Její diagnostiky, které mají dvě zařízení téhož typu stejné, jsou celé.
evidence-twin-missing = { $count ->
        [one] Adresa { $missing } nikdy neodpovídá, takže druhé zařízení může patřit tam
       *[other] Adresy { $missing } nikdy neodpovídají, takže druhé zařízení může patřit na některou z nich
    }.
evidence-overruns = Celkem { $count }× přestal master čekat a do jeho dalšího rámce vběhla opožděná odpověď, poprvé { $when }.
evidence-late-replies = Odpověď { $count }× přišla celá, ale až když master pokračoval dál, poprvé { $when }.
evidence-very-late = Poškození přichází stále stejný počet rámců po žádosti pro ni. Tomu odpovídá odpověď, která přichází příliš pozdě.
evidence-slot = Master { $master } čeká asi { $bits } bitových dob.
evidence-watchdog = Slave { $station } má watchdog { $watchdog }, ale na další žádost čekal { $pause }. Takto přišel o parametry { $count ->
        [one] jednou
       *[other] { $count }×
    }.
evidence-watchdog-tight = Slave { $station } má watchdog { $watchdog } a na další žádost čekal až { $pause }.
evidence-watchdog-untimed = Stanice s watchdogem ({ $number }), nejkratším { $watchdog }, stále žádají o parametry a žádnou závadu neuvádějí. Záznam nemá časy, s nimiž by to šlo porovnat.
evidence-answers-as-master = Adresa odmítla { $count ->
        [one] žádost DP
       *[other] žádosti DP ({ $count })
    }, poprvé { $when }, a v odpovědi se označila za master.
evidence-not-polled = Po žádosti { $when } už { $count ->
        [one] stanici
       *[other] stanicím
    } { $slaves } žádnou neposlal, ačkoli sběrnice běžela dál.
evidence-serves-nobody = Stanice slave { $slaves } opakovaně odpovídají na dotazy GAP, ale žádnou jinou žádost nedostávají.
evidence-silent-beyond-watchdog = Celá sběrnice ztichla { $count ->
        [one] jednou
       *[other] { $count }×
    }, což se poprvé projevilo { $when }. Slave pak čekal { $pause } s watchdogem { $watchdog }, který pro obvyklý cyklus bohatě stačí.
evidence-auto-clear = Master { $master } hned poté přešel do stavu Clear, jak to dělá řídicí systém, který se při výpadku stanice zastaví.
evidence-after-token = Po { $count } z { $passes } tokenů od stanice master { $giver } pro master { $successor } byl další rámec poškozen. To se stává, když { $giver } pošle token znovu dřív, než { $successor } začne.
evidence-newcomer = Rámce se srazily { $count ->
        [one] jednou, { $when }
       *[other] { $count }×, poprvé { $when }
    }. Master { $master } se poprvé ukázal až poté, { $then }.

## What to do

step-repeater = Vede-li k nim opakovač nebo optický spoj, zkontrolujte jeho napájení.
step-group-supply = Zkontrolujte jejich společné napájení: pojistku a zdroj.
step-cable-before = Zkontrolujte kabel a konektory mezi poslední pracující stanicí a první z nich.
step-terminator-before = Podívejte se na konektor poslední pracující stanice. Jeho zakončení musí být vypnuté, protože odpojí všechny stanice za ním.
step-restore-end = Zjistěte, proč stanice { $stations } ztrácí napájení nebo je odpojována, a napravte to.
step-active-terminator = Musí-li se občas vypínat, dejte na ten konec aktivní zakončení s vlastním napájením.
step-terminators = Ověřte, že zakončení je zapnuté na obou koncích každého segmentu a nikde jinde a že obě mají napájení.
step-shield = Ověřte, že stínění je připojeno u každé stanice a že kabel nevede u motorových kabelů.
step-shield-here = Zkontrolujte konektory, stínění a uzemnění u místa, kde je připojen analyzátor.
step-shield-there = Zkontrolujte tam stínění a uzemnění a hledejte měnič nebo motorový kabel blízko sběrnice.
step-length = Ověřte, že kabel a jeho odbočky nejsou na tuto rychlost příliš dlouhé.
step-common-stretch = Najděte úsek kabelu, který tyto stanice sdílejí, a zkontrolujte jeho konektory.
step-replace-interface = Je-li obojí v pořádku, vyměňte zařízení nebo jeho rozhraní sběrnice.
step-move-analyzer = Připojte analyzátor na vzdálený konec kabelu a zaznamenejte provoz znovu.
step-analyzer-lead = Udržujte přívod analyzátoru krátký, připojte jeho zem a vypněte jeho vlastní zakončení.
step-analyzer-settings = Zkontrolujte jeho přenosovou rychlost. Logický analyzátor potřebuje nejméně čtyři vzorky na bit.
step-station-supply = Ověřte, že stanice má napájení a že je stálé.
step-station-connector = Zkontrolujte její konektor sběrnice: zda pevně sedí a zda jsou v něm vodiče dotažené.
step-station-wiring = Zkontrolujte její konektor sběrnice a ověřte, že nejsou prohozeny vodiče A a B.
step-station-rate = Ověřte, že podporuje tuto přenosovou rychlost.
step-station-application = Je-li to správné zařízení, ověřte, že má zapnuté rozhraní DP a že jeho program běží.
step-check-address = Zkontrolujte přepínače adresy zařízení.
step-set-address = Jděte k zařízení, které má mít adresu { $silent }, a nastavte mu ji.
step-swap-addresses = Nastavte každému z obou zařízení adresu toho druhého.
step-power-cycle = Po změně adresy zařízení vypněte a zapněte. Většina ji čte jen tehdy.
step-address-of-missing = Zkontrolujte přepínače adresy zařízení, které má být { $missing }.
step-find-twin = Hledejte druhé zařízení s adresou { $stations }, nejdřív mezi nedávno přidanými nebo vyměněnými.
step-find-panel = Najděte panel, programovací přístroj nebo řídicí systém nastavený na adresu { $stations } a dejte mu volnou adresu.
step-compare-type = Porovnejte objednací číslo zařízení s projektem. Náhradní díl, který vypadá stejně, může být jiného typu.
step-project-gsd = Má-li tam zařízení být, vložte do projektu jeho soubor GSD.
step-capture-start = Zaznamenejte celý náběh stanice, abyste viděli, co jí master posílá.
step-coupler-slot = Vede-li k ní vazební člen DP/PA, převezměte parametry sběrnice z jeho příručky.
step-longer-slot = Zvyšte slot time (Tsl) v parametrech sběrnice každé stanice master.
step-longer-slot-of = Nejde-li to, zvyšte slot time (Tsl) stanice master { $giver }.
step-links-in-project = Zadejte do projektu všechny opakovače a optické i rádiové spoje, aby počítal s jejich zpožděním.
step-longer-watchdog = Nastavte čas watchdogu nejméně na { $time }, nebo nechte projekt znovu vypočítat parametry sběrnice.
step-shorter-cycle = Musí-li se výstupy vypnout dřív, zkraťte cyklus vyšší přenosovou rychlostí.
step-mode-switch = Podívejte se na přepínač režimu řídicího systému a na jeho kontrolky.
step-project-loaded = Ověřte, že má nahraný projekt a že je jeho DP master zapnutý.
step-read-buffer = Přečtěte si diagnostickou paměť řídicího systému pro tu dobu.
step-deactivated = Ověřte, zda program nedeaktivuje { $slaves } a zda nebyl nahrán nový projekt.
step-master-supply = Zkontrolujte napájení stanice master a její konektor sběrnice.
step-look-for-short = Hledejte místo, kde se kabel může přiskřípnout nebo zkratovat.
step-same-parameters = Nahrajte do všech stanic master stejné parametry sběrnice: rychlost, slot time a nejvyšší adresu.
step-was-joined = Zjistěte, zda master { $master } nebo jeho segment nebyl připojen za chodu. Nejdřív ho připojte a teprve potom zapněte.

## The one test that tells a cause from its alternatives

decider-group-lamps = Podívejte se na jejich kontrolky napájení, když chybějí. Svítí-li všechny, je závada v kabelu sběrnice nebo v opakovači; jinak v napájení.
decider-switch-off = Podívejte se, zda je v konektoru stanice { $stations } zapnuté zakončení. Pokud ne, má poškození jiný zdroj.
decider-restore-first = Nejdřív zprovozněte { $away }. Pokud poškození ustane, nemělo tam napájení zakončení.
decider-other-socket = Připojte analyzátor jinam, krátkým přívodem, a sledujte, zda poškození trvá.
decider-remove-analyzer = Odpojte analyzátor a sledujte řídicí systém. Pokud jeho poruchy ustanou, rušil přívod analyzátoru.
decider-move-analyzer = Připojte analyzátor u této stanice. Jsou-li tam rámce poškozené, je vadné vedení.
decider-capture-longer = Zaznamenávejte déle. Více poškozených rámců ukáže, zda se drží jedné stanice.
decider-neighbours = Zjistěte, kde tyto stanice na kabelu jsou. Pokud nesousedí, zkontrolujte zakončení celého segmentu.
decider-unplug = Odpojte zařízení, které má mít adresu { $stations }. Pokud adresa stále odpovídá, je tu druhé zařízení.
decider-unplug-damaged = Odpojte stanici { $stations } od sběrnice. Pokud její adresa stále odpovídá, je tu druhé zařízení; poškozují-li se pak jiné rámce, je vadné vedení.
decider-unplug-panel = Odpojte ten master. Pokud pak slave odpovídá, měly adresu oba; pokud ne, chybí i slave.
decider-unplug-silent = Odpojte zařízení, které má mít adresu { $silent }. Pokud { $unused } stále odpovídá, je to jiné zařízení a toto má poruchu.
decider-address-switch = Přečtěte si přepínače adresy na zařízení.
decider-name-plates = Porovnejte štítky obou zařízení s projektem.
decider-double-slot = Zdvojnásobte slot time. Pokud potíže ustanou, byl příliš krátký.
decider-double-watchdog = Zdvojnásobte čas watchdogu stanice. Pokud potíže ustanou, byl příliš krátký.
decider-capture-times = Zaznamenejte provoz znovu s časy a porovnejte dobu cyklu s časem watchdogu.
decider-buffer-pause = Přečtěte si diagnostickou paměť řídicího systému. Zastavení nebo restart v té době to vysvětluje.
decider-buffer-silence = Přečtěte si diagnostickou paměť řídicího systému. Ukáže restart nebo zkrat. Neukáže-li nic, byl odříznut jen analyzátor.
decider-buffer-cut = Přečtěte diagnostický buffer řídicího systému. Pokud v tu dobu vypadly jen některé stanice slave, je vadný kabel nebo opakovač před nimi.
decider-unplug-late = Odpojte stanici { $stations }. Pokud poškození ustane, způsobovaly ho její opožděné odpovědi.
decider-master-lamps = Podívejte se na řídicí systém. Pokud běží a hlásí poruchu sběrnice, je přerušena jeho cesta k této části sběrnice.
decider-without-master = Odpojte master { $giver } od sběrnice. Pokud poškození ustane, obě stanice master se neshodly.
decider-rejoin = Nechte master { $master } připojený a zaznamenejte provoz znovu. Není-li pak žádný rámec poškozen, je vedení v pořádku.

# Installing, and building packages.

PREFIX ?= /usr/local
LV2DIR ?= $(PREFIX)/lib/lv2
LIBDIR ?= $(PREFIX)/lib

# PipeWire looks only in its own folder, so an install for the whole system goes there.
SYSTEM_SPADIR = $(if $(filter /usr /usr/local,$(PREFIX)),$(shell $(PKG_CONFIG) --silence-errors --variable=plugindir libspa-0.2))
SPADIR       ?= $(or $(SYSTEM_SPADIR),$(LIBDIR)/spa-0.2)

USER_FOLDERS = PREFIX="$(HOME)/.local" LV2DIR="$(HOME)/.lv2"

# They may hold spaces, so each use is quoted.
STAGED        = $(DESTDIR)$(PREFIX)
STAGED_BUNDLE = $(DESTDIR)$(LV2DIR)/quell.lv2
STAGED_LIB    = $(DESTDIR)$(LIBDIR)

DIST_NAME := quell-$(VERSION)

.PHONY: install install-library uninstall install-user uninstall-user dist deb

# The command finds its bundle through the link in lib/quell, wherever LV2DIR is.
install: all install-library
	install -d "$(STAGED_BUNDLE)" "$(STAGED)/lib/quell"
	install -m 644 $(BUNDLE_FILES) "$(STAGED_BUNDLE)"
	ln -sfnr "$(STAGED_BUNDLE)" "$(STAGED)/lib/quell/quell.lv2"
	install -D -m 755 $(PROGRAM) "$(STAGED)/bin/quell"
	install -D -m 644 docs/quell.1 "$(STAGED)/share/man/man1/quell.1"
	install -D -m 644 -t "$(STAGED)/share/quell/pipewire" $(wildcard plugin/pipewire/*.conf)
	$(if $(HAVE_SPA),install -D -m 644 -t "$(DESTDIR)$(SPADIR)/aec" $(SPA_PLUGIN))
	for part in using reference internals images; do \
	    install -D -m 644 -t "$(STAGED)/share/doc/quell/$$part" docs/$$part/* || exit; done

# quell.pc names its folders from where it lies, so that the tree may move.
install-library: $(SHARED_LIBRARY) $(STATIC_LIBRARY)
	install -d "$(STAGED_LIB)/pkgconfig"
	install -m 644 $^ "$(STAGED_LIB)"
	ln -sf $(notdir $(SHARED_LIBRARY)) "$(STAGED_LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(STAGED_LIB)/libquell.so"
	install -D -m 644 -t "$(STAGED)/include" plugin/lib/quell.h
	sed -e 's|@VERSION@|$(VERSION)|' -e 's|@LIBS@|$(LIBRARY_LIBS)|' \
	    -e "s|@INCLUDEDIR@|$$(realpath --relative-to="$(STAGED_LIB)/pkgconfig" "$(STAGED)/include")|" \
	    plugin/lib/quell.pc.in > "$(STAGED_LIB)/pkgconfig/quell.pc"
	chmod 644 "$(STAGED_LIB)/pkgconfig/quell.pc"

uninstall:
	rm -f "$(STAGED)/include/quell.h" "$(STAGED_LIB)/pkgconfig/quell.pc" \
	    "$(STAGED_LIB)/libquell.a" "$(STAGED_LIB)"/libquell.so*
	rm -f "$(STAGED)/bin/quell" "$(STAGED)/share/man/man1/quell.1" \
	    "$(DESTDIR)$(SPADIR)/aec/$(notdir $(SPA_PLUGIN))"
	rm -rf "$(STAGED_BUNDLE)" "$(STAGED)/lib/quell" "$(STAGED)/share/quell" \
	    "$(STAGED)/share/doc/quell"

install-user uninstall-user: %-user:
	$(MAKE) $* $(USER_FOLDERS)

install-user: all

# The files that git tracks or, in a tree that came from such an archive, all but the build.
dist:
	@mkdir -p $(BUILD)
	if [ -e .git ]; then git ls-files -z; \
	else find . -path ./build -prune -o -path ./$(BUILD) -prune -o ! -type d -printf '%P\0'; \
	fi > $(BUILD)/dist-files
	tar --null -T $(BUILD)/dist-files --transform 's|^|$(DIST_NAME)/|S' --owner=0 --group=0 \
	    -czf $(BUILD)/$(DIST_NAME).tar.gz

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR=$(BUILD)/deb/debian/quell PREFIX=/usr LV2DIR=/usr/lib/lv2 \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	packaging/build-deb $(BUILD)/deb $(VERSION) $(BUILD)

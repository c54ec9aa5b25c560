# Installing, and building packages.

PREFIX ?= /usr/local
LV2DIR ?= $(PREFIX)/lib/lv2

USER_FOLDERS = PREFIX="$(HOME)/.local" LV2DIR="$(HOME)/.lv2"

# They may hold spaces, so each use is quoted.
STAGED        = $(DESTDIR)$(PREFIX)
STAGED_BUNDLE = $(DESTDIR)$(LV2DIR)/quell.lv2

DIST_NAME := quell-$(VERSION)

.PHONY: install uninstall install-user uninstall-user dist deb

# The command finds its bundle through the link in lib/quell, wherever LV2DIR is.
install: all
	install -d "$(STAGED_BUNDLE)" "$(STAGED)/lib/quell"
	install -m 644 $(BUNDLE_FILES) "$(STAGED_BUNDLE)"
	ln -sfnr "$(STAGED_BUNDLE)" "$(STAGED)/lib/quell/quell.lv2"
	install -D -m 755 $(PROGRAM) "$(STAGED)/bin/quell"
	install -D -m 644 docs/quell.1 "$(STAGED)/share/man/man1/quell.1"
	install -D -m 644 -t "$(STAGED)/share/quell/pipewire" plugin/pipewire/quell.conf
	install -D -m 644 -t "$(STAGED)/share/doc/quell" $(wildcard docs/*.md)
	install -D -m 644 -t "$(STAGED)/share/doc/quell/images" $(wildcard docs/images/*)

uninstall:
	rm -f "$(STAGED)/bin/quell" "$(STAGED)/share/man/man1/quell.1"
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
	$(MAKE) install DESTDIR=$(BUILD)/deb/debian/quell PREFIX=/usr LV2DIR=/usr/lib/lv2
	packaging/build-deb $(BUILD)/deb $(VERSION) $(BUILD)
